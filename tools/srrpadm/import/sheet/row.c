#include "tools/srrpadm/import/sheet/row.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/dns/name.h"
#include "tools/srrpadm/import/sheet/contacts.h"
#include "tools/srrpadm/import/sheet/ds_records.h"
#include "tools/srrpadm/import/sheet/name_servers.h"
#include "tools/srrpadm/import/sheet/statuses.h"

#include <string.h>

/* The zone that completes a bare label: the row's own, or --zone; or NULL. */
static const char *zone_of_row(const struct sheet *sheet)
{
    const char *zone = sheet_cell(sheet, sheet_column_of(sheet, SHEET_ZONE));
    return *zone ? zone + (*zone == '.') : sheet->options->zone;
}

static const char *read_name(struct sheet *sheet)
{
    struct arena *arena = sheet_row_arena(sheet);
    const struct sheet_options *options = sheet->options;
    const struct sheet_column *column = sheet_column_of(sheet, SHEET_NAME);
    const char *text = sheet->file.row.items[column->place], *zone = zone_of_row(sheet);
    if (!*text) {
        sheet_refuse(sheet, column, NULL, "is missing");
        return NULL;
    }
    struct name_fault fault;
    const char *name = name_parse_old(arena, text, &fault);
    bool is_bare = !strchr(text, '.') && !(name && strchr(name, '.'));
    if (is_bare && zone && *zone)
        name = name_parse_old(arena, text_join(arena, text, ".", zone), &fault);
    if (!name)
        sheet_refuse(sheet, column, text, "is not a valid name: %s", fault.why);
    else if (is_bare && !zone && !options->has_root_zone)
        sheet_refuse(sheet, column, text, "is a bare label; give its zone with --zone");
    else if (options->zone && !name_within(name, options->zone))
        sheet_refuse(sheet, column, text, "is not in the zone %s", name_show(options->zone));
    else
        return name;
    return NULL;
}

static void refuse_date(struct sheet *sheet, const struct sheet_column *column, const char *text)
{
    int64_t time;
    for (enum date_order order = 0; order < DATE_ORDERS; order++) {
        if (!table_date_read(sheet_row_arena(sheet), text, order, &time))
            continue;
        sheet_refuse(sheet, column, text,
                     "is a date only with --date-order %s, and the column is read as %s",
                     date_order_words[order], date_order_words[column->date_order]);
        return;
    }
    sheet_refuse(sheet, column, text,
                 "is not a date from 1970 on, such as 2030-01-15 or 15 Jan 2030");
}

/* 0 if it is not known. */
static int64_t read_time(struct sheet *sheet, enum sheet_field field)
{
    const struct sheet_column *column = sheet_column_of(sheet, field);
    const char *text = sheet_cell(sheet, column);
    int64_t time;
    if (!*text)
        return 0;
    if (table_date_read(sheet_row_arena(sheet), text, column->date_order, &time))
        return column->dates_are_in_doubt ? 0 : time;
    if (!column->dates_are_in_doubt ||
        !table_date_read(sheet_row_arena(sheet), text, DATE_ORDER_MDY, &time))
        refuse_date(sheet, column, text);
    return 0;
}

static void read_times(struct sheet *sheet, struct domain *values)
{
    values->created = read_time(sheet, SHEET_CREATED);
    values->updated = read_time(sheet, SHEET_UPDATED);
    values->transferred = read_time(sheet, SHEET_TRANSFERRED);
    int64_t expiry = read_time(sheet, SHEET_EXPIRES);
    values->expires = date_of(expiry);
    values->expiry_second = expiry - values->expires;
}

/* One line of text; NULL if the cell is empty. */
static const char *read_text(struct sheet *sheet, enum sheet_field field)
{
    const struct sheet_column *column = sheet_column_of(sheet, field);
    const char *text = sheet_cell(sheet, column);
    if (unicode_has_control(text))
        sheet_refuse(sheet, column, NULL, "has a line break or a control character");
    return *text ? text : NULL;
}

/* An export that hides its secrets must not make "********" open every domain. */
static const char *read_secret(struct sheet *sheet)
{
    const char *secret = read_text(sheet, SHEET_SECRET);
    if (!secret)
        return NULL;
    const char *plain = text_replace(sheet_row_arena(sheet), secret, "\u2022", '*');
    return plain[strspn(plain, "*")] ? secret : NULL;
}

static void stage_domain(struct sheet *sheet)
{
    size_t faults_before = sheet->findings->faults, line = sheet->file.row_line;
    struct import_domain domain = {.values.name = read_name(sheet)};
    const char *registrar = read_text(sheet, SHEET_REGISTRAR);
    domain.values.registrar = registrar ? registrar : sheet->options->registrar;
    domain.values.roid = read_text(sheet, SHEET_ROID);
    read_times(sheet, &domain.values);
    sheet_read_name_servers(sheet, &domain);
    sheet_read_statuses(sheet, &domain);
    domain.values.ds = sheet_read_ds_records(sheet);
    domain.secret = read_secret(sheet);
    domain.hides_values = sheet_reference_may_be_secret(sheet);

    struct import_contact contacts[CONTACT_ROLES];
    size_t contact_count = 0;
    for (enum contact_role role = 0; role < CONTACT_ROLES; role++)
        if (sheet_read_contact(sheet, role, &domain, &contacts[contact_count]))
            contact_count++;
    if (sheet->findings->faults > faults_before)
        return;
    for (size_t i = 0; i < contact_count; i++)
        stage_add_contact(sheet->stage, line, &contacts[i]);
    stage_add_domain(sheet->stage, line, &domain);
}

/* Whether the row under the heading only explains the columns, as ",,(UTC),DD/MM/YYYY" does. */
static bool explains_heading(const struct sheet *sheet)
{
    enum date_order order;
    if (sheet->file.row_line != sheet->file.heading_line + 1)
        return false;
    for (size_t i = 0; i < sheet->column_count; i++) {
        const struct sheet_column *column = &sheet->columns[i];
        const char *text = sheet_cell(sheet, column);
        bool is_remark = *text == '(' || (sheet_field_is_date(column->meaning.field) &&
                                          table_date_order_of_heading(text, &order));
        if (*text && !is_remark && column->meaning.field != SHEET_IGNORED)
            return false;
    }
    return true;
}

void sheet_stage_row(struct sheet *sheet)
{
    const struct table_file *file = &sheet->file;
    if (table_file_row_is_total(file, sheet_column_of(sheet, SHEET_NAME)->place))
        findings_warn(sheet->findings, sheet_place(sheet),
                      "the row is taken for a total, and is skipped");
    else if (explains_heading(sheet))
        findings_warn(sheet->findings, sheet_place(sheet),
                      "the row is taken for a part of the heading, and is skipped");
    else if (table_file_row_is_too_wide(file))
        findings_fault(sheet->findings, sheet_place(sheet),
                       "the row has %zu cells, and the heading has %zu; a cell that holds the "
                       "separator needs quotes",
                       file->row_width, file->heading.count);
    else
        stage_domain(sheet);
}
