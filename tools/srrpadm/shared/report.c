#include "tools/srrpadm/shared/report.h"

#include "common/base/escape.h"
#include "common/base/json.h"

#include <stdio.h>

static void write_text(struct buffer *out, const struct column *columns, const char *const *values)
{
    for (size_t i = 0; columns[i].name; i++)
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

static void write_line(const struct sheet *sheet, struct buffer *out, const char *const *values)
{
    (admin_option(sheet->admin, OPTION_CSV) ? write_csv : write_text)(out, sheet->columns, values);
}

static void write_heading(const struct sheet *sheet, struct buffer *out)
{
    struct list names = {0};
    for (const struct column *column = sheet->columns; column->name; column++)
        list_add(out->arena, &names, column->name);
    if (admin_option(sheet->admin, OPTION_JSON))
        buffer_add(out, "[");
    else if (names.items)
        write_line(sheet, out, names.items);
}

void sheet_add_row(struct sheet *sheet, const char *const *values)
{
    struct admin *admin = sheet->admin;
    /* What has been printed, and what waits to be: a page may be read more than once. */
    bool first = !admin->printed && admin->out.length == 0;
    if (first)
        write_heading(sheet, &admin->out);
    if (admin_option(admin, OPTION_JSON)) {
        buffer_add(&admin->out, first ? "\n" : ",\n");
        write_json(&admin->out, sheet->columns, values);
    } else {
        write_line(sheet, &admin->out, values);
    }
}

bool sheet_print(struct sheet *sheet, const struct store_table *table, const char *prefix,
                 record_visitor *visit)
{
    struct admin *admin = sheet->admin;
    struct buffer end = {.arena = &admin->arena};
    if (!admin_each(admin, table, prefix, visit, sheet))
        return false;
    if (!admin->printed)
        write_heading(sheet, &end);
    if (admin_option(admin, OPTION_JSON))
        buffer_add(&end, "\n]\n");
    fputs(buffer_text(&end), stdout);
    return true;
}
