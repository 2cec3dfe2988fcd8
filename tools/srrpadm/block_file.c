#include "tools/srrpadm/block_file.h"

#include "common/base/name.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <string.h>

const char *block_file_parse_name(struct arena *arena, const char *text, const char **error)
{
    struct name_fault fault;
    /* A bare label may be a number, which the last label of a whole name may not. */
    const char *name = text_made_of(text, TEXT_DIGITS, 63) ? text : name_parse(arena, text, &fault);
    if (!name)
        *error = arena_format(arena, "\"%.300s\" is not a valid name: %s", text, fault.why);
    return name;
}

/* A spreadsheet saves its one column with quotes, and sometimes with empty columns after it. */
static const char *bare_entry(char *line)
{
    /* In "one;two" the semicolon is a separator, and the second name must not pass for a comment.
     */
    char *mark = line + strcspn(line, "#;");
    if (*mark != ';' || mark == line || strchr(TEXT_BLANKS, mark[-1]) ||
        text_word_length(mark + 1, "") == 0)
        *mark = '\0';
    size_t length = strlen(line);
    while (length > 0 && strchr(", \t", line[length - 1]))
        line[--length] = '\0';
    line = unicode_trim(line);
    length = strlen(line);
    if (length < 2 || line[0] != '"' || line[length - 1] != '"')
        return line;
    line[length - 1] = '\0';
    return unicode_trim(line + 1);
}

const char *block_file_parse(struct arena *arena, char *text, struct list *names)
{
    size_t number = 1;
    for (char *line; (line = text_next_line(&text)); number++) {
        const char *error, *entry = bare_entry(line);
        if (!*entry)
            continue;
        const char *name = block_file_parse_name(arena, entry, &error);
        if (!name)
            return arena_format(arena, "%zu: %s", number, error);
        list_add(arena, names, name);
    }
    return NULL;
}
