#include "tools/srrpadm/shared/report.h"

#include "common/base/date.h"
#include "common/base/escape.h"
#include "common/base/json.h"

#include <stdio.h>
#include <string.h>

static void write_text(struct buffer *out, const struct column *columns, const char *const *values)
{
    for (size_t i = 0; columns[i].name; i++)
        if (columns[i].width != REPORT_NOT_IN_TEXT)
            buffer_format(out, "%s%*s", i ? "  " : "",
                          columns[i].amount ? columns[i].width : -columns[i].width,
                          values[i] ? escape_controls(out->arena, values[i]) : "-");
    buffer_add(out, "\n");
}

static void write_csv(struct buffer *out, const struct column *columns, const char *const *values)
{
    for (size_t i = 0; columns[i].name; i++) {
        buffer_add(out, i ? "," : "");
        if (!values[i])
            continue;
        if (columns[i].amount)
            buffer_add(out, values[i]);
        else
            escape_csv(out, escape_controls(out->arena, values[i]));
    }
    buffer_add(out, "\r\n");
}

static void write_json(struct buffer *out, const struct column *columns, const char *const *values)
{
    struct json json = {.out = out, .spaced = true};
    json_begin_object(&json);
    for (size_t i = 0; columns[i].name; i++)
        json_member(&json, columns[i].name, values[i]);
    json_end_object(&json);
}

static void write_line(const struct report *report, struct buffer *out, const char *const *values)
{
    if (report->admin->csv_file || admin_option(report->admin, OPTION_CSV))
        write_csv(out, report->columns, values);
    else
        write_text(out, report->columns, values);
}

static void write_heading(const struct report *report, struct buffer *out)
{
    struct list names = {0};
    for (const struct column *column = report->columns; column->name; column++)
        list_add(out->arena, &names, column->name);
    if (admin_option(report->admin, OPTION_JSON))
        buffer_add(out, "[");
    else if (names.items)
        write_line(report, out, names.items);
}

void report_add_row(struct report *report, const char *const *values)
{
    struct admin *admin = report->admin;
    /* The rows are not counted, since a page's transaction may be run again and drop its output. */
    bool first = !admin->printed && admin->out.length == 0;
    if (first)
        write_heading(report, &admin->out);
    if (admin_option(admin, OPTION_JSON)) {
        buffer_add(&admin->out, first ? "\n" : ",\n");
        write_json(&admin->out, report->columns, values);
    } else {
        write_line(report, &admin->out, values);
    }
}

void report_finish(struct report *report)
{
    struct admin *admin = report->admin;
    struct buffer end = {.arena = &admin->arena};
    buffer_add(&end, buffer_text(&admin->out));
    if (!admin->printed && end.length == 0)
        write_heading(report, &end);
    if (admin_option(admin, OPTION_JSON))
        buffer_add(&end, "\n]\n");
    fputs(buffer_text(&end), admin_output(admin));
}

bool report_print(struct report *report, struct range range, row_visitor *visit)
{
    if (!admin_each(report->admin, range, visit, report))
        return false;
    report_finish(report);
    return true;
}

static bool read_date(const struct admin *admin, enum option option, int64_t *date)
{
    const char *text = admin_option(admin, option);
    return !text || date_parse(text, date) == DATE_VALID ||
           admin_fail("\"%s\" is not a date; write YYYY-MM-DD", text);
}

bool report_read_dates(struct report *report)
{
    report->to = DATE_LAST;
    return read_date(report->admin, OPTION_FROM, &report->from) &&
           read_date(report->admin, OPTION_TO, &report->to);
}

void report_table_add_column(struct report_table *table, const char *name, bool amount)
{
    /* There is always one more, which has no name and ends the list. */
    struct column *columns =
        arena_allocate(table->arena, (table->column_count + 2) * sizeof *columns);
    for (size_t i = 0; i < table->column_count; i++)
        columns[i] = table->columns[i];
    columns[table->column_count++] = (struct column){name, 0, amount};
    table->columns = columns;
    report_table_add(table, name);
}

void report_table_add(struct report_table *table, const char *value)
{
    size_t place = table->values.count % table->column_count;
    struct column *column = &table->columns[place];
    int width = value ? (int)strlen(value) : 1;
    if (width > column->width)
        column->width = width;
    list_add(table->arena, &table->values, value);
}

void report_table_write_text(const struct report_table *table, struct buffer *out)
{
    /* Nothing follows the last column, so its text needs no padding. */
    struct column *last = &table->columns[table->column_count - 1];
    if (!last->amount)
        last->width = 0;
    for (size_t i = 0; i < table->values.count; i += table->column_count)
        write_text(out, table->columns, &table->values.items[i]);
}

void report_table_write_csv(const struct report_table *table, struct buffer *out)
{
    for (size_t i = 0; i < table->values.count; i += table->column_count)
        write_csv(out, table->columns, &table->values.items[i]);
}
