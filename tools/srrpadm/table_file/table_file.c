#include "tools/srrpadm/table_file/table_file.h"

#include "common/base/text.h"
#include "common/base/unicode.h"

#include <string.h>
#include <unicase.h>
#include <unictype.h>

bool table_file_open(struct table_file *file, const char *path)
{
    *file = (struct table_file){.separator = ',', .first_row_line = 1};
    file->cell.arena = &file->lines.arena;
    return table_lines_open(&file->lines, path);
}

void table_file_close(struct table_file *file)
{
    arena_free(&file->row_arena);
    table_lines_close(&file->lines);
}

const char *table_file_fault(struct arena *arena, const struct table_file *file)
{
    const struct table_lines *lines = &file->lines;
    if (!lines->fault)
        return NULL;
    if (!lines->fault_line)
        return text_join(arena, lines->path, ": ", lines->fault);
    return arena_format(arena, "%s:%zu: %s", lines->path, lines->fault_line, lines->fault);
}

/* Where the reading of a row stands. */
struct cursor {
    const char *rest; /* of the line */
    size_t row_length;
};

static bool take_next_line(struct table_file *file, struct cursor *cursor)
{
    cursor->rest = table_lines_take(&file->lines);
    if (!cursor->rest)
        return false;
    cursor->row_length += strlen(cursor->rest);
    return cursor->row_length <= TABLE_LINE_LIMIT ||
           table_lines_fail(&file->lines, file->row_line, "the row is longer than %zu bytes",
                            TABLE_LINE_LIMIT);
}

static bool fail_for_open_quote(struct table_file *file)
{
    return table_lines_fail(&file->lines, file->row_line, "a quote is not closed");
}

/* Adds the text up to the next `stop` or the end of the line to the cell. */
static bool copy_until(struct table_file *file, struct cursor *cursor, char stop)
{
    const char *end = strchrnul(cursor->rest, stop);
    buffer_append(&file->cell, cursor->rest, (size_t)(end - cursor->rest));
    cursor->rest = end;
    return file->cell.length <= TABLE_CELL_LIMIT ||
           table_lines_fail(&file->lines, file->row_line, "cell %zu is longer than %zu bytes%s",
                            file->row.count + 1, TABLE_CELL_LIMIT,
                            stop == '"' ? ", or its quote is not closed" : "");
}

/* Starts just after the opening quote. The cell may hold line ends, and "" for a quote. */
static bool read_quoted(struct table_file *file, struct cursor *cursor)
{
    size_t line = file->lines.number;
    for (;;) {
        if (!copy_until(file, cursor, '"'))
            return false;
        if (!*cursor->rest) {
            buffer_add_byte(&file->cell, '\n');
            if (!take_next_line(file, cursor))
                return fail_for_open_quote(file);
        } else if (*++cursor->rest == '"') {
            buffer_add_byte(&file->cell, *cursor->rest++);
        } else {
            break;
        }
    }
    /* A stray quote would otherwise swallow the rows up to the next quoted cell. */
    char next = cursor->rest[strspn(cursor->rest, " ")];
    bool opens_a_later_cell = line != file->lines.number && next && next != file->separator;
    return !opens_a_later_cell || fail_for_open_quote(file);
}

static void make_spaces_plain(char *text)
{
    char *out = text;
    for (const char *in = text; *in;) {
        size_t length = 0;
        if (*in == '\xc2' && text_starts(in, "\u00a0"))
            length = strlen("\u00a0");
        else if (*in == '\xe2' && text_starts(in, "\u202f"))
            length = strlen("\u202f");
        if (length)
            *out++ = ' ';
        else
            *out++ = *in++;
        in += length;
    }
    *out = '\0';
}

static char *trim(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && strchr("\n \t", text[length - 1]))
        text[--length] = '\0';
    return unicode_trim(text + strspn(text, "\n \t"));
}

static const char *clean_cell(char *text)
{
    make_spaces_plain(text);
    text = trim(text);
    size_t length = strlen(text);
    if (length >= 3 && text_starts(text, "=\"") && text[length - 1] == '"') {
        text[length - 1] = '\0';
        return trim(text + 2);
    }
    if (*text != '\'')
        return text;
    char *guarded = text + 1 + strspn(text + 1, " ");
    return *guarded && strchr("=+-@\t", *guarded) ? trim(guarded) : text;
}

static bool read_cell(struct table_file *file, struct cursor *cursor)
{
    if (file->row.count == TABLE_COLUMN_LIMIT)
        return table_lines_fail(&file->lines, file->row_line, "the row has more than %zu cells",
                                TABLE_COLUMN_LIMIT);
    buffer_truncate(&file->cell, 0);
    const char *start = cursor->rest + strspn(cursor->rest, " ");
    if (text_starts(start, "=\""))
        start++;
    if (*start == '"') {
        cursor->rest = start + 1;
        if (!read_quoted(file, cursor))
            return false;
    }
    if (!copy_until(file, cursor, file->separator))
        return false;
    char *text = arena_copy(&file->row_arena, file->cell.data, file->cell.length);
    list_add(&file->row_arena, &file->row, clean_cell(text));
    return true;
}

bool table_file_read_cells(struct table_file *file)
{
    struct cursor cursor = {0};
    arena_free(&file->row_arena);
    file->row = (struct list){0};
    file->row_line = file->lines.number;
    if (!take_next_line(file, &cursor))
        return false;
    while (read_cell(file, &cursor))
        if (!*cursor.rest++)
            return true;
    return false;
}

size_t table_count_filled(const struct list *cells)
{
    size_t filled = 0;
    for (size_t i = 0; i < cells->count; i++)
        if (*cells->items[i])
            filled++;
    return filled;
}

/* How many cells there are without the empty ones at the end. */
static size_t used_width(const struct list *cells)
{
    size_t width = cells->count;
    while (width > 0 && !*cells->items[width - 1])
        width--;
    return width;
}

void table_file_take_heading(struct table_file *file)
{
    struct arena *arena = &file->lines.arena;
    file->heading = (struct list){0};
    for (size_t i = 0, width = used_width(&file->row); i < width; i++)
        list_add(arena, &file->heading, arena_string(arena, file->row.items[i]));
    file->heading_line = file->row_line;
    file->heading_width = file->row.count;
    file->first_row_line = file->lines.number;
}

/* Excel names the separator in a first line such as "sep=;". Returns it, or NUL. */
static char named_separator(const char *line)
{
    if (*line == '"')
        line++;
    if (strncasecmp(line, "sep=", strlen("sep=")) != 0)
        return '\0';
    char separator = line[strlen("sep=")];
    if (separator < '\t' || separator > '~' || separator == '"')
        return '\0';
    return separator;
}

struct candidate {
    size_t line, rating, filled;
    char separator;
};

/* The earlier of two equals is taken, unless it is one cell, as a title such as "Domains" is. */
static bool is_better(struct candidate new, struct candidate best)
{
    if (new.rating != best.rating)
        return new.rating > best.rating;
    return new.rating > 0 && best.filled == 1 && new.filled > 1;
}

/* Returns the best line and separator, with a rating of 0 if there is none. */
static struct candidate find_best(struct table_file *file, table_heading_rater *rate,
                                  void *argument)
{
    struct candidate best = {0};
    const char *first = table_lines_peek(&file->lines);
    const char named[] = {named_separator(first ? first : ""), '\0'};
    for (size_t line = *named ? 2 : 1; first && line <= TABLE_HEADING_LINE_LIMIT; line++) {
        table_lines_go_to(&file->lines, line);
        if (!table_lines_peek(&file->lines))
            break;
        for (const char *mark = *named ? named : TABLE_SEPARATORS; *mark; mark++) {
            table_lines_go_to(&file->lines, line);
            file->separator = *mark;
            if (!table_file_read_cells(file))
                continue;
            struct candidate new = {line, rate(&file->row_arena, &file->row, argument),
                                    table_count_filled(&file->row), *mark};
            if (is_better(new, best))
                best = new;
        }
    }
    file->first_row_line = *named ? 2 : 1;
    return best;
}

bool table_file_find_heading(struct table_file *file, table_heading_rater *rate, void *argument)
{
    table_lines_go_to(&file->lines, 1);
    struct candidate best = find_best(file, rate, argument);
    if (!best.rating)
        return false;
    file->separator = best.separator;
    table_lines_go_to(&file->lines, best.line);
    if (!table_file_read_cells(file))
        return false;
    table_file_take_heading(file);
    return true;
}

bool table_file_start_without_heading(struct table_file *file, table_heading_rater *rate,
                                      void *argument)
{
    table_lines_go_to(&file->lines, 1);
    struct candidate best = find_best(file, rate, argument);
    if (!best.rating)
        return false;
    file->separator = best.separator;
    table_file_rewind(file);
    return true;
}

const char *table_heading_key(struct arena *arena, const char *heading)
{
    struct buffer key = {.arena = arena};
    while (*heading) {
        uint32_t character = unicode_next(&heading);
        if (uc_is_alnum(character))
            unicode_add(&key, uc_tolower(character));
    }
    return buffer_text(&key);
}

bool table_file_row_repeats_heading(const struct table_file *file)
{
    const struct list *heading = &file->heading;
    if (heading->count == 0 || used_width(&file->row) != heading->count)
        return false;
    for (size_t i = 0; i < heading->count; i++)
        if (!text_equal(heading->items[i], file->row.items[i]))
            return false;
    return true;
}

/* "#12,a.example" is no comment, and nor is a row that starts with the error #N/A. */
static bool row_is_comment(const struct table_file *file)
{
    const char *first = file->row.items[0];
    /* Markdown's fences come along with a table that is copied from a page. */
    if (text_starts(first, "```"))
        return true;
    if (*first != '#')
        return false;
    return table_count_filled(&file->row) == 1 || first[1] == ' ';
}

bool table_file_next_row(struct table_file *file)
{
    while (table_file_read_cells(file)) {
        if (table_count_filled(&file->row) == 0 || row_is_comment(file) ||
            table_file_row_repeats_heading(file))
            continue;
        file->row_width = file->row.count;
        while (file->row.count < file->heading.count)
            list_add(&file->row_arena, &file->row, "");
        return true;
    }
    return false;
}

bool table_file_row_is_too_wide(const struct table_file *file)
{
    return file->heading.count > 0 && used_width(&file->row) > file->heading.count;
}

static bool is_total(const char *text)
{
    static const char *const words[] = {"Total",    "TOTAL", "Totals", "Grand Total", "Grand total",
                                        "Subtotal", "Sum",   "Summe",  "Count"};
    for (size_t i = 0; i < COUNT(words); i++)
        if (text_starts(text, words[i]) && strchr(" :", text[strlen(words[i])]))
            return true;
    const char *unit = text + strspn(text, "(" TEXT_DIGITS);
    return unit > text && (text_starts(unit, " row") || text_starts(unit, " domain"));
}

bool table_file_row_is_total(const struct table_file *file, size_t name_column)
{
    const struct list *row = &file->row;
    size_t first = 0;
    while (first < row->count && !*row->items[first])
        first++;
    if (first == row->count || !is_total(row->items[first]))
        return false;
    const char *name =
        name_column < row->count && name_column != first ? row->items[name_column] : "";
    return !name[strspn(name, TEXT_DIGITS)];
}

void table_file_rewind(struct table_file *file)
{
    table_lines_go_to(&file->lines, file->first_row_line);
}
