#include "tools/srrpadm/import/sheet/survey.h"

#include "common/base/text.h"
#include "common/dns/ds.h"
#include "tools/srrpadm/import/sheet/columns.h"
#include "tools/srrpadm/import/sheet/contacts.h"
#include "tools/srrpadm/import/sheet/statuses.h"

#include <string.h>

/* One for each column. */
struct sheet_survey {
    struct date_survey *dates; /* NULL unless it has dates whose order is not given */
    size_t values, ids, capitalized_words, email_addresses, digests;
};

struct sheet_survey *sheet_survey_start(struct sheet *sheet)
{
    struct sheet_survey *survey =
        arena_allocate(&sheet->arena, sheet->column_count * sizeof *survey);
    for (size_t i = 0; i < sheet->column_count; i++) {
        struct sheet_column *column = &sheet->columns[i];
        if (!sheet_field_is_date(column->meaning.field))
            continue;
        if (sheet->options->has_date_order)
            column->date_order = sheet->options->date_order;
        else if (!table_date_order_of_heading(column->heading, &column->date_order))
            survey[i].dates = arena_allocate(&sheet->arena, sizeof *survey[i].dates);
    }
    return survey;
}

/* As "Alice" is. It could be an id, but a column of nothing else has names. */
static bool is_capitalized_word(const char *text)
{
    return *text >= 'A' && *text <= 'Z' &&
           text_made_of(text + 1, "abcdefghijklmnopqrstuvwxyz", SIZE_MAX);
}

static void add_contact(struct arena *arena, const char *text, struct sheet_survey *survey)
{
    if (strchr(text, '@'))
        survey->email_addresses++;
    else if (sheet_has_only_ids(arena, text))
        survey->ids++;
    if (is_capitalized_word(text))
        survey->capitalized_words++;
}

static void add_cell(struct sheet *sheet, const struct sheet_column *column,
                     struct sheet_survey *survey)
{
    enum sheet_field field = column->meaning.field;
    const char *text = sheet_cell(sheet, column);
    if (!*text)
        return;
    survey->values++;
    if (survey->dates)
        date_survey_add(survey->dates, sheet_row_arena(sheet), text, sheet->file.row_line);
    else if (field == SHEET_STATUS && !sheet->has_epp_statuses)
        sheet->has_epp_statuses = sheet_statuses_are_epps(sheet_row_arena(sheet), text);
    else if (field == SHEET_DNSSEC && strlen(text) > ds_digest_digits(1))
        survey->digests++;
    else if (field == SHEET_CONTACT)
        add_contact(sheet_row_arena(sheet), text, survey);
}

void sheet_survey_add_row(struct sheet *sheet, struct sheet_survey *survey)
{
    if (table_file_row_is_too_wide(&sheet->file))
        return;
    for (size_t i = 0; i < sheet->column_count; i++)
        add_cell(sheet, &sheet->columns[i], &survey[i]);
}

static void settle_date_order(struct sheet *sheet, struct sheet_column *column,
                              const struct date_survey *dates)
{
    struct place place = {.path = sheet->options->path};
    const char *doubt = date_survey_decide(dates, &sheet->arena, &column->date_order, &place.line);
    column->dates_are_in_doubt = doubt;
    if (doubt)
        findings_fault(sheet->findings, place, "%s: %s", column->heading, doubt);
}

static enum sheet_field field_of_contact_column(const struct sheet *sheet, enum contact_role role,
                                                const struct sheet_survey *survey)
{
    if (survey->values > 0 && survey->email_addresses == survey->values)
        return SHEET_PERSON + CONTACT_EMAIL;
    if (survey->ids == survey->values && survey->capitalized_words < survey->values &&
        !sheet->first[role][SHEET_CONTACT_ID])
        return SHEET_CONTACT_ID;
    return SHEET_PERSON + CONTACT_NAME;
}

void sheet_survey_finish(struct sheet *sheet, const struct sheet_survey *survey)
{
    for (size_t i = 0; i < sheet->column_count; i++) {
        struct sheet_meaning *meaning = &sheet->columns[i].meaning;
        if (survey[i].dates)
            settle_date_order(sheet, &sheet->columns[i], survey[i].dates);
        if (meaning->field == SHEET_DNSSEC)
            meaning->field = survey[i].digests > 0 ? SHEET_DS : SHEET_IGNORED;
        if (meaning->field == SHEET_CONTACT) {
            meaning->field = field_of_contact_column(sheet, meaning->role, &survey[i]);
            meaning->rank = SIZE_MAX;
        }
    }
    sheet_settle_columns(sheet);
}
