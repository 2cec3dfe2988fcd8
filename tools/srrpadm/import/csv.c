#include "tools/srrpadm/import/csv.h"

#include "common/base/buffer.h"
#include "common/base/unicode.h"

#include <string.h>

/* Starts just after the opening quote. The cell may hold line ends, and "" for a quote. */
static bool read_quoted(struct csv_reader *reader, struct buffer *cell)
{
    for (; *reader->rest; reader->rest++) {
        if (*reader->rest == '"') {
            reader->rest++;
            if (*reader->rest != '"')
                return true;
        }
        if (*reader->rest == '\n')
            reader->line++;
        buffer_append(cell, reader->rest, 1);
    }
    return false;
}

static bool read_cell(struct csv_reader *reader, struct buffer *cell)
{
    const char *start = reader->rest + strspn(reader->rest, " ");
    if (*start == '"') {
        reader->rest = start + 1;
        if (!read_quoted(reader, cell))
            return false;
    }
    size_t length = strcspn(reader->rest, (const char[]){reader->separator, '\n', '\0'});
    buffer_append(cell, reader->rest, length);
    reader->rest += length;
    return true;
}

bool csv_read_row(struct arena *arena, struct csv_reader *reader, struct list *cells)
{
    *cells = (struct list){0};
    for (;; reader->rest++) {
        struct buffer cell = {.arena = arena};
        if (!read_cell(reader, &cell))
            return false;
        list_add(arena, cells, unicode_trim(cell.data));
        if (*reader->rest != reader->separator)
            break;
    }
    if (*reader->rest == '\n')
        reader->rest++;
    reader->line++;
    return true;
}
