#include "tools/srrpadm/import/sheet/columns.h"

#include "common/base/escape.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <string.h>

/* One --column. An empty heading turns off the columns that are known by their own. */
struct choice {
    struct sheet_meaning meaning;
    const char *heading;
};

static struct choice parse_choice(struct arena *arena, const char *text)
{
    const char *mark = strchrnul(text, '=');
    struct choice choice = {
        sheet_heading_meaning(arena, arena_copy(arena, text, (size_t)(mark - text))),
        unicode_trim(arena_string(arena, unicode_from_unknown(arena, *mark ? mark + 1 : "")))};
    return choice;
}

const char *sheet_check_column_option(struct arena *arena, const char *text)
{
    if (strchr(text, '=') && parse_choice(arena, text).meaning.field != SHEET_IGNORED)
        return NULL;
    return arena_format(arena,
                        "--column \"%s\" must be FIELD=HEADING, with a field such as name, "
                        "registrar, created, expires, status, name-servers, glue, ds, secret, "
                        "registrant-id or registrant-email",
                        text);
}

static bool is_same_heading(struct arena *arena, const char *one, const char *other)
{
    const char *key = table_heading_key(arena, one);
    return *key ? text_equal(key, table_heading_key(arena, other)) : *one && text_equal(one, other);
}

static bool is_same_field(struct sheet_meaning one, struct sheet_meaning other)
{
    return one.field == other.field && one.role == other.role;
}

static struct sheet_column read_heading(struct arena *arena, const struct list *choices,
                                        const char *heading)
{
    struct sheet_column column = {.heading = heading,
                                  .meaning = sheet_heading_meaning(arena, heading)};
    for (size_t i = 0; i < choices->count; i++) {
        struct choice choice = parse_choice(arena, choices->items[i]);
        if (is_same_heading(arena, choice.heading, heading))
            return (struct sheet_column){
                .heading = heading, .meaning = choice.meaning, .is_chosen = true};
        if (!*choice.heading && is_same_field(choice.meaning, column.meaning))
            column.meaning = (struct sheet_meaning){0};
    }
    return column;
}

/* A heading has a column of names. The more of its columns are known, the better it is. */
static size_t rate_heading(struct arena *arena, const struct list *cells, void *argument)
{
    const struct sheet *sheet = argument;
    size_t known = 0;
    bool has_names = false;
    for (size_t i = 0; i < cells->count; i++) {
        if (!*cells->items[i])
            continue;
        struct sheet_column column = read_heading(arena, &sheet->options->columns, cells->items[i]);
        if (column.meaning.field != SHEET_IGNORED)
            known++;
        if (column.meaning.field == SHEET_NAME)
            has_names = true;
    }
    return has_names ? known : 0;
}

static bool check_choice_is_found(struct sheet *sheet, const char *text)
{
    struct choice choice = parse_choice(&sheet->arena, text);
    for (size_t i = 0; i < sheet->column_count; i++) {
        const struct sheet_column *column = &sheet->columns[i];
        if (!is_same_heading(&sheet->arena, choice.heading, column->heading))
            continue;
        return is_same_field(choice.meaning, column->meaning) ||
               findings_fault(sheet->findings, sheet_place(sheet),
                              "--column gives the column \"%s\" two fields", choice.heading);
    }
    return !*choice.heading ||
           findings_fault(sheet->findings, sheet_place(sheet),
                          "--column names \"%s\", and the heading has no such column",
                          choice.heading);
}

bool sheet_find_columns(struct sheet *sheet)
{
    struct table_file *file = &sheet->file;
    const struct list *choices = &sheet->options->columns;
    if (!table_file_find_heading(file, rate_heading, sheet))
        return !file->lines.fault &&
               findings_fault(
                   sheet->findings, (struct place){sheet->options->path, 0},
                   "none of the first %d lines is a heading with a column such as "
                   "\"Domain Name\"; add one, or name the column with --column name=HEADING",
                   TABLE_HEADING_LINE_LIMIT);
    sheet->column_count = file->heading.count;
    sheet->columns = arena_allocate(&sheet->arena, sheet->column_count * sizeof *sheet->columns);
    for (size_t i = 0; i < sheet->column_count; i++) {
        sheet->columns[i] = read_heading(&sheet->arena, choices, file->heading.items[i]);
        sheet->columns[i].place = i;
    }
    bool all_found = true;
    for (size_t i = 0; i < choices->count; i++)
        all_found &= check_choice_is_found(sheet, choices->items[i]);
    sheet_settle_columns(sheet);
    return all_found;
}

static bool is_likelier(const struct sheet_column *column, const struct sheet_column *earlier)
{
    if (column->is_chosen || earlier->is_chosen)
        return !earlier->is_chosen;
    return column->meaning.rank < earlier->meaning.rank;
}

void sheet_settle_columns(struct sheet *sheet)
{
    memset(sheet->first, 0, sizeof sheet->first);
    for (size_t i = 0; i < sheet->column_count; i++) {
        struct sheet_column *column = &sheet->columns[i];
        struct sheet_meaning meaning = column->meaning;
        const struct sheet_column **first = &sheet->first[meaning.role][meaning.field];
        if (!*first)
            *first = column;
        if (*first == column || meaning.field == SHEET_IGNORED ||
            sheet_field_repeats(meaning.field))
            continue;
        if (is_same_heading(&sheet->arena, column->heading, (*first)->heading))
            findings_warn(
                sheet->findings, (struct place){sheet->options->path, sheet->file.heading_line},
                "two columns are headed \"%s\", and only the first is read", column->heading);
        if (is_likelier(column, *first)) {
            sheet->columns[(*first)->place].meaning = (struct sheet_meaning){0};
            *first = column;
        } else {
            column->meaning = (struct sheet_meaning){0};
        }
    }
}

static void print_list(struct arena *arena, FILE *out, const char *title, const struct list *items)
{
    if (items->count > 0)
        fprintf(out, "%s: %s\n", title, escape_controls(arena, list_join(arena, items, ", ")));
}

void sheet_print_columns(struct sheet *sheet, FILE *out)
{
    struct arena *arena = &sheet->arena;
    struct list used = {0}, ignored = {0};
    for (size_t i = 0; i < sheet->column_count; i++) {
        const struct sheet_column *column = &sheet->columns[i];
        const char *quoted = text_join(arena, "\"", column->heading, "\"");
        if (column->meaning.field != SHEET_IGNORED)
            list_add(arena, &used,
                     text_join(arena, quoted, " as ", sheet_field_name(arena, column->meaning)));
        else if (*column->heading)
            list_add(arena, &ignored, quoted);
    }
    progress_clear();
    print_list(arena, out, "columns used", &used);
    print_list(arena, out, "columns ignored", &ignored);
    fflush(out);
}
