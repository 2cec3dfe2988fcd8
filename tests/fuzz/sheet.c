/*
 * Tables of domains. The first byte chooses: T for the reader of tables, R for the rows of
 * import-csv, Z for those with its options, P for a price list, D for a date, or A for an amount.
 */
#include "common/base/address.h"
#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/dns/ds.h"
#include "common/dns/name.h"
#include "common/registry/call/contact_value.h"
#include "common/registry/schema/cluster_table.h"
#include "tests/fuzz/fuzz.h"
#include "tools/srrpadm/import/price_file.h"
#include "tools/srrpadm/import/sheet/reader.h"
#include "tools/srrpadm/table_file/amount.h"

#include <string.h>
#include <unistr.h>

/* The functions below take the place of the stage's, and check each object instead of keeping it.
 */
static struct staged {
    struct arena *arena;
    const char *zone;
    size_t last_line, domains;
} staged;

static void check_name(struct arena *arena, const char *name)
{
    struct name_fault fault;
    REQUIRE(text_equal(name_parse_old(arena, name, &fault), name));
}

static void check_hosts(struct arena *arena, const struct list *entries)
{
    for (size_t i = 0; i < entries->count; i++) {
        struct name_server host = cluster_parse_entry(arena, entries->items[i]);
        check_name(arena, host.name);
        for (size_t j = 0; j < host.addresses.count; j++)
            REQUIRE(
                text_equal(address_parse(arena, host.addresses.items[j]), host.addresses.items[j]));
    }
}

static void check_person(struct arena *arena, const struct person *person)
{
    struct call call = {.arena = arena};
    for (enum contact_field field = 0; field < CONTACT_FIELDS; field++) {
        struct list again = {0};
        for (size_t i = 0; i < person->fields[field].count; i++) {
            const char *value = person->fields[field].items[i];
            REQUIRE(contact_value_parse(&call, field, "", value, &again));
            REQUIRE(again.count == i + 1 && text_equal(again.items[i], value));
        }
    }
}

void stage_start_file(struct import_stage *stage, const char *path, enum import_form form)
{
    (void)stage;
    REQUIRE(path && form == IMPORT_FORM_TABLE && staged.domains == 0);
}

void stage_add_contact(struct import_stage *stage, size_t line, const struct import_contact *object)
{
    (void)stage;
    REQUIRE(line > staged.last_line && contact_value_is_id(object->values.id));
    check_person(staged.arena, &object->values.person);
}

void stage_add_domain(struct import_stage *stage, size_t line, const struct import_domain *object)
{
    (void)stage;
    const struct domain *values = &object->values;
    const char *fault;
    REQUIRE(line > staged.last_line);
    staged.last_line = line;
    staged.domains++;
    check_name(staged.arena, values->name);
    REQUIRE(!staged.zone || name_within(values->name, staged.zone));
    REQUIRE(values->created >= 0 && values->expires >= 0 && values->expires <= DATE_LAST);
    REQUIRE(values->expires == date_of(values->expires + values->expiry_second));
    check_hosts(staged.arena, &object->name_servers);
    check_hosts(staged.arena, &object->glue);
    for (size_t i = 0; i < values->ds.count; i++)
        REQUIRE(
            text_equal(ds_parse(staged.arena, values->ds.items[i], &fault), values->ds.items[i]));
    for (enum contact_role role = 0; role < CONTACT_ROLES; role++)
        check_person(staged.arena, &object->persons[role]);
}

static void fuzz_rows(struct fuzz_input input, bool with_options)
{
    static const char *columns[] = {"name=Nom", "expires=Bis", "lock="};
    struct sheet_options options = {.path = fuzz_save(input)};
    if (with_options) {
        options.zone = "example";
        options.registrar = "alpha";
        options.columns = (struct list){columns, COUNT(columns)};
        options.has_date_order = true;
    }
    staged = (struct staged){.arena = input.arena, .zone = options.zone};
    struct findings findings = {0};
    struct sheet_contents contents;
    if (sheet_read(&options, NULL, &findings, NULL, &contents))
        REQUIRE(staged.domains + findings.faults + findings.warnings > 0);
    else
        REQUIRE(findings.faults > 0);
}

static void fuzz_prices(struct fuzz_input input)
{
    struct price_file file = {
        .arena = input.arena, .path = fuzz_save(input), .currency = "EUR", .zone = "example"};
    if (price_file_read(&file))
        return;
    for (size_t i = 0; i < file.row_count; i++) {
        check_name(input.arena, file.rows[i].name);
        REQUIRE(i == 0 || !text_equal(file.rows[i - 1].name, file.rows[i].name));
    }
    for (size_t i = 0; i < file.fault_count; i++)
        REQUIRE(file.faults[i].line > 0 && *file.faults[i].text);
}

static size_t rate_by_width(struct arena *arena, const struct list *cells, void *argument)
{
    (void)arena, (void)argument;
    return table_count_filled(cells);
}

/* The rest of the rows with their lines, as one text. */
static const char *read_rows(struct arena *arena, struct table_file *file)
{
    struct buffer all = {.arena = arena};
    while (table_file_next_row(file)) {
        const char *cells = list_join(arena, &file->row, "\x1f");
        REQUIRE(file->row_line > file->heading_line && file->row.count >= file->heading.count);
        REQUIRE(!u8_check((const uint8_t *)cells, strlen(cells)) && !strchr(cells, '\r'));
        buffer_format(&all, "%zu %s\x1e", file->row_line, cells);
    }
    return buffer_text(&all);
}

static void fuzz_table(struct fuzz_input input)
{
    struct table_file file;
    REQUIRE(table_file_open(&file, fuzz_save(input)));
    if (table_file_find_heading(&file, rate_by_width, NULL)) {
        const char *rows = read_rows(input.arena, &file),
                   *fault = table_file_fault(input.arena, &file);
        table_file_rewind(&file);
        REQUIRE(text_equal(rows, read_rows(input.arena, &file)));
        REQUIRE(text_equal(fault, table_file_fault(input.arena, &file)));
    }
    table_file_close(&file);
}

static void fuzz_date(struct arena *arena, const char *text)
{
    int64_t time, again;
    for (enum date_order order = 0; order < DATE_ORDERS; order++) {
        if (!table_date_read(arena, text, order, &time))
            continue;
        REQUIRE(time >= 0 && date_of(time) <= DATE_LAST);
        REQUIRE(table_date_read(arena, date_format_spaced(arena, time, " UTC"), order, &again));
        REQUIRE(again == time);
    }
}

static void fuzz_amount(struct arena *arena, const char *text)
{
    struct table_amount amount, again;
    if (table_amount_read(arena, text, '\0', &amount))
        return;
    REQUIRE(amount.hundredths >= -MONEY_MAXIMUM && amount.hundredths <= MONEY_MAXIMUM);
    REQUIRE(!table_amount_read(arena, money_format(arena, amount.hundredths), ',', &again));
    REQUIRE(again.hundredths == amount.hundredths);
}

void fuzz_one(struct fuzz_input input)
{
    static const char kinds[] = "TRZPDA";
    char kind = kinds[fuzz_select(&input, kinds)];
    if (kind == 'T')
        fuzz_table(input);
    else if (kind == 'P')
        fuzz_prices(input);
    else if (kind == 'D')
        fuzz_date(input.arena, fuzz_text(input));
    else if (kind == 'A')
        fuzz_amount(input.arena, fuzz_text(input));
    else
        fuzz_rows(input, kind == 'Z');
}
