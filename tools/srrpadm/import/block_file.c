#include "tools/srrpadm/import/block_file.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/name.h"
#include "tools/srrpadm/import/block_heading.h"
#include "tools/srrpadm/table_file/table_file.h"

#include <string.h>

/* A table's heading is looked for in this many lines at the start of the file. */
#define HEADING_LINE_LIMIT 20

const char *block_file_parse_name(struct arena *arena, const char *text, const char **fault)
{
    struct name_fault name_fault;
    /* A bare label may be a number, which the last label of a whole name may not. */
    if (text_made_of(text, TEXT_DIGITS, 63))
        return arena_string(arena, text);
    const char *name = name_parse(arena, text, &name_fault);
    if (!name)
        *fault = arena_format(arena, "\"%.300s\" is not a valid name: %s", text, name_fault.why);
    return name;
}

static bool is_name(struct arena *arena, const char *text)
{
    const char *fault;
    return block_file_parse_name(arena, text, &fault);
}

static PRINTF(4, 5) void warn(struct arena *arena, struct block_file *file, size_t line,
                              const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    list_add(arena, &file->warnings,
             arena_format(arena, "%zu: %s", line, arena_vformat(arena, format, arguments)));
    va_end(arguments);
}

/* A line of a plain list. */
struct entry {
    size_t line;
    const char *text;
    const char *comment;      /* what follows a semicolon; or NULL */
    bool comment_is_attached; /* with no blank before the semicolon, as in "nic; whois" */
};

/* A spreadsheet saves its one column with quotes, and sometimes with empty columns after it. */
static const char *without_csv_marks(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && strchr(", \t", text[length - 1]))
        text[--length] = '\0';
    text = unicode_trim(text);
    length = strlen(text);
    if (length < 2 || text[0] != '"' || text[length - 1] != '"')
        return text;
    text[length - 1] = '\0';
    return unicode_trim(text + 1);
}

static struct entry split_line(char *line, size_t number)
{
    struct entry entry = {.line = number};
    char *mark = line + strcspn(line, "#;");
    entry.comment_is_attached = mark > line && !strchr(TEXT_BLANKS, mark[-1]);
    /* In "one;two" the second name must not pass for a comment. */
    bool separates =
        *mark == ';' && entry.comment_is_attached && text_word_length(mark + 1, "") > 0;
    if (*mark == ';' && !separates)
        entry.comment = unicode_trim(mark + 1);
    if (!separates)
        *mark = '\0';
    entry.text = without_csv_marks(line);
    return entry;
}

/*
 * Whether the text after a semicolon could be more names. Words with blanks between them count as
 * prose, unless no blank comes before the semicolon, as in "nic; whois www".
 */
static bool comment_looks_like_names(struct arena *arena, const struct entry *entry)
{
    struct list pieces =
        list_split(arena, entry->comment, entry->comment_is_attached ? ";,\" \t" : ";,\"");
    size_t names = 0;
    for (size_t i = 0; i < pieces.count; i++) {
        const char *piece = unicode_trim(arena_string(arena, pieces.items[i]));
        if (*piece && !is_name(arena, piece))
            return false;
        if (*piece)
            names++;
    }
    return names > 0;
}

static bool has_capital(const char *text)
{
    return strpbrk(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
}

/*
 * Whether the first entry is written unlike those below it: all of them have a dot, or it has a
 * capital and at most half of them do. Only then is "name" a heading, and not a label to block.
 */
static bool stands_out(const struct entry *entries, size_t count)
{
    size_t with_capital = 0, with_dot = 0, below = count - 1;
    for (size_t i = 1; i < count; i++) {
        if (has_capital(entries[i].text))
            with_capital++;
        if (strchr(entries[i].text, '.'))
            with_dot++;
    }
    return below > 0 &&
           (with_dot == below || (has_capital(entries->text) && 2 * with_capital <= below));
}

/* Returns how many of the first entries are titles and headings. */
static size_t skip_headings(struct arena *arena, const struct entry *entries, size_t count,
                            struct block_file *file)
{
    size_t skipped = 0;
    for (; skipped < count; skipped++) {
        const struct entry *entry = &entries[skipped];
        if (!block_heading_is_title(arena, entry->text))
            break;
        if (!is_name(arena, entry->text)) {
            warn(arena, file, entry->line, "\"%.100s\" is taken for a heading", entry->text);
            continue;
        }
        bool of_names = block_heading_speaks_of_names(arena, entry->text);
        bool unlike_the_rest = stands_out(entry, count - skipped);
        if (of_names && unlike_the_rest) {
            warn(arena, file, entry->line,
                 "\"%s\" is taken for a heading; if it is a name, run: srrpadm block add %s",
                 entry->text, entry->text);
            return skipped + 1;
        }
        if (of_names || unlike_the_rest)
            warn(arena, file, entry->line,
                 "\"%s\" is blocked; if it is a heading, run: srrpadm block remove %s", entry->text,
                 entry->text);
        break;
    }
    return skipped;
}

/* Returns NULL, or "LINE: what is wrong". */
static const char *add_name(struct arena *arena, struct block_file *file, const char *text,
                            size_t line)
{
    const char *fault = NULL, *name = block_file_parse_name(arena, text, &fault);
    if (!name)
        return arena_format(arena, "%zu: %s", line, fault);
    list_add(arena, &file->names, name);
    return NULL;
}

static const char *read_plain_list(struct arena *arena, struct table_lines *lines,
                                   struct block_file *file)
{
    struct entry *entries = NULL;
    size_t count = 0, number = 1;
    for (const char *line; (line = table_lines_take(lines)); number++) {
        struct entry entry = split_line(arena_string(arena, line), number);
        if (!*entry.text)
            continue;
        entries = arena_grow(arena, entries, count, sizeof entry);
        entries[count++] = entry;
    }
    for (size_t i = skip_headings(arena, entries, count, file); i < count; i++) {
        const struct entry *entry = &entries[i];
        const char *fault = add_name(arena, file, entry->text, entry->line);
        if (fault && strpbrk(entry->text, ",; \t"))
            return text_join(
                arena, fault,
                "; write one name a line, or give a table a heading such as Domain,Reason");
        if (fault)
            return fault;
        if (entry->comment && comment_looks_like_names(arena, entry))
            warn(arena, file, entry->line,
                 "\"%.100s\" is taken for a comment; a name needs a line of its own, and # is the "
                 "sure mark of a comment",
                 entry->comment);
    }
    return NULL;
}

/* A line that starts with # or ; is a comment, except "#,Domain" or where ; is the separator. */
static bool is_comment(const char *line, char separator)
{
    line += strspn(line, " ");
    return (*line == '#' && line[1] != separator) || (*line == ';' && separator != ';');
}

/* Returns the column of the names if a heading starts on that line, which is then taken; or -1. */
static int read_heading(struct arena *arena, struct table_file *table, const char *text,
                        size_t line)
{
    for (const char *separator = ",\t;"; *separator; separator++) {
        table_lines_go_to(&table->lines, line);
        table->separator = *separator;
        if (is_comment(text, *separator) || text_starts(text, "; ") ||
            !table_file_read_cells(table))
            continue;
        int column = block_heading_find_column(arena, &table->row);
        if (column >= 0) {
            table_file_take_heading(table);
            return column;
        }
    }
    return -1;
}

/*
 * Looks for a table's heading, and returns the column of its names or -1. Titles may stand above
 * it, but a name ends the search. A name with empty cells after it, as in "Reserved,,", counts as a
 * title, since a spreadsheet saves one so.
 */
static int find_table(struct arena *arena, struct table_file *table)
{
    int column = -1;
    for (size_t line = 1; column < 0 && line <= HEADING_LINE_LIMIT; line++) {
        table_lines_go_to(&table->lines, line);
        const char *text = table_lines_peek(&table->lines);
        if (!text)
            break;
        const char *entry = split_line(arena_string(arena, text), line).text;
        bool is_padded = *text && strchr(",;\t", text[strlen(text) - 1]);
        if (!is_padded && is_name(arena, entry) && !block_heading_is_title(arena, entry))
            break;
        column = read_heading(arena, table, arena_string(arena, text), line);
    }
    return column;
}

/* Looks for a heading such as "Domain" that stands alone below titles, and above the first name. */
static bool find_single_column(struct arena *arena, struct table_file *table)
{
    table->separator = '\n';
    table_lines_go_to(&table->lines, 1);
    while (table->lines.number <= HEADING_LINE_LIMIT && table_file_read_cells(table)) {
        const char *text = table->row.items[0];
        bool is_heading = has_capital(text) && block_heading_is_title(arena, text) &&
                          block_heading_speaks_of_names(arena, text);
        if (is_heading && table->row_line > 1)
            table_file_take_heading(table);
        if (is_name(arena, text))
            break;
    }
    return table->heading_line > 0;
}

static void warn_of_titles(struct arena *arena, struct table_file *table, struct block_file *file)
{
    table_lines_go_to(&table->lines, 1);
    for (size_t number = 1; number < table->heading_line; number++) {
        const char *line = table_lines_take(&table->lines);
        const char *title = split_line(arena_string(arena, line ? line : ""), number).text;
        /* Excel names the separator in a line such as "sep=;". */
        if (*title && !text_starts(title, "sep="))
            warn(arena, file, number, "\"%.100s\" is above the table's heading, and is skipped",
                 title);
    }
}

/* A heading with a cell that is no usual heading could be a row of names. */
static void warn_of_odd_heading(struct arena *arena, const struct table_file *table, size_t column,
                                struct block_file *file)
{
    for (size_t i = 0; i < table->heading.count; i++) {
        const char *cell = table->heading.items[i];
        if (!is_name(arena, cell) || block_heading_is_usual(arena, cell))
            continue;
        warn(arena, file, table->heading_line,
             "this line is taken for a heading, and the names are read from the column \"%.100s\"",
             table->heading.items[column]);
        return;
    }
}

static bool read_row(struct table_file *table)
{
    for (const char *line;
         (line = table_lines_peek(&table->lines)) && is_comment(line, table->separator);)
        table_lines_take(&table->lines);
    return table_file_read_cells(table);
}

static const char *read_table(struct arena *arena, struct table_file *table, size_t column,
                              struct block_file *file)
{
    const struct list *cells = &table->row;
    const char *fault = NULL;
    table_file_rewind(table);
    while (!fault && read_row(table)) {
        if (table_file_row_repeats_heading(table))
            continue;
        if (column < cells->count && *cells->items[column])
            fault = add_name(arena, file, cells->items[column], table->row_line);
        else if (table_count_filled(cells) > 0)
            warn(arena, file, table->row_line, "the row has no name in column %zu", column + 1);
    }
    if (!fault && file->names.count == 0)
        return arena_format(arena,
                            "%zu: this line reads as a table's heading, with no name below it; if "
                            "it has names, write one a line",
                            table->heading_line);
    return fault;
}

/* Only a file that cannot be a plain list is read as a table. */
static const char *read_list_or_table(struct arena *arena, struct table_file *table,
                                      struct block_file *file)
{
    const char *fault = read_plain_list(arena, &table->lines, file);
    if (!fault || table->lines.fault)
        return fault;
    int column = find_table(arena, table);
    if (column < 0 && find_single_column(arena, table))
        column = 0;
    if (column < 0) {
        table_lines_go_to(&table->lines, 1);
        return fault;
    }
    *file = (struct block_file){0};
    warn_of_titles(arena, table, file);
    warn_of_odd_heading(arena, table, (size_t)column, file);
    return read_table(arena, table, (size_t)column, file);
}

const char *block_file_read(struct arena *arena, const char *path, struct block_file *file)
{
    struct table_file table;
    *file = (struct block_file){0};
    const char *fault =
        table_file_open(&table, path) ? read_list_or_table(arena, &table, file) : NULL;
    if (table.lines.fault)
        fault = table_file_fault(arena, &table);
    else if (fault)
        fault = text_join(arena, path, ":", fault);
    table_file_close(&table);
    return fault;
}
