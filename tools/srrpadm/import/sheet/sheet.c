#include "tools/srrpadm/import/sheet/sheet.h"

#include "common/base/text.h"
#include "common/base/unicode.h"

#include <string.h>

#define QUOTED_LIMIT 100 /* characters */

const struct sheet_column *sheet_column_of(const struct sheet *sheet, enum sheet_field field)
{
    return sheet->first[0][field];
}

const struct sheet_column *sheet_next_column(const struct sheet *sheet,
                                             const struct sheet_column *column)
{
    for (size_t i = column->place + 1; i < sheet->column_count; i++) {
        const struct sheet_meaning *meaning = &sheet->columns[i].meaning;
        if (meaning->field == column->meaning.field && meaning->role == column->meaning.role)
            return &sheet->columns[i];
    }
    return NULL;
}

/* The letter case counts, since Null is a surname. NA is a country. */
static bool stands_for_nothing(const char *text)
{
    static const char *const words[] = {"-",          "--",
                                        "\u2013",     "\u2014",
                                        "?",          "N/A",
                                        "n/a",        "#N/A",
                                        "NULL",       "null",
                                        "\\N",        "None",
                                        "none",       "(none)",
                                        "NaN",        "NaT",
                                        "[]",         "{}",
                                        "0000-00-00", "0000-00-00 00:00:00",
                                        "REDACTED",   "REDACTED FOR PRIVACY"};
    for (size_t i = 0; i < COUNT(words); i++)
        if (*text == *words[i] && text_equal(text, words[i]))
            return true;
    return false;
}

const char *sheet_cell(const struct sheet *sheet, const struct sheet_column *column)
{
    const char *text = column ? sheet->file.row.items[column->place] : "";
    return stands_for_nothing(text) ? "" : text;
}

struct arena *sheet_row_arena(struct sheet *sheet)
{
    return &sheet->file.row_arena;
}

struct place sheet_place(const struct sheet *sheet)
{
    return (struct place){sheet->options->path, sheet->file.row_line};
}

/* A row that has lost or gained a cell has its secret under another heading. */
static bool may_be_secret(const struct sheet *sheet, const struct sheet_column *column,
                          const char *value)
{
    const struct sheet_column *secret = sheet_column_of(sheet, SHEET_SECRET);
    if (!secret)
        return false;
    const char *own = sheet_cell(sheet, secret);
    bool is_beside = column->place + 1 == secret->place || column->place == secret->place + 1;
    if (sheet->file.row_width != sheet->file.heading_width && column->place > 0)
        return true;
    return *own ? strstr(value, own) != NULL : is_beside;
}

static bool field_may_be_secret(const struct sheet *sheet, const struct sheet_column *column)
{
    for (; column; column = sheet_next_column(sheet, column))
        if (*sheet_cell(sheet, column) && may_be_secret(sheet, column, sheet_cell(sheet, column)))
            return true;
    return false;
}

bool sheet_reference_may_be_secret(const struct sheet *sheet)
{
    for (enum contact_role role = 0; role < CONTACT_ROLES; role++)
        if (field_may_be_secret(sheet, sheet->first[role][SHEET_CONTACT_ID]))
            return true;
    return field_may_be_secret(sheet, sheet_column_of(sheet, SHEET_REGISTRAR));
}

bool sheet_refuse(struct sheet *sheet, const struct sheet_column *column, const char *value,
                  const char *format, ...)
{
    struct arena *arena = sheet_row_arena(sheet);
    va_list arguments;
    va_start(arguments, format);
    const char *why = arena_vformat(arena, format, arguments);
    va_end(arguments);
    const char *subject = "the value";
    if (value && !may_be_secret(sheet, column, value))
        subject = text_join(arena, "\"", unicode_cut(arena, value, QUOTED_LIMIT), "\"");
    return findings_fault(sheet->findings, sheet_place(sheet), "%s: %s %s", column->heading,
                          subject, why);
}
