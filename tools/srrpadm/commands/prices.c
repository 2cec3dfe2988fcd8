/* srrpadm price list. */
#include "common/base/date.h"
#include "common/base/money.h"
#include "common/dns/name.h"
#include "common/registry/operations/price_request.h"
#include "common/registry/schema/record.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/report.h"

/* The further columns of CSV and JSON, which a dated price does not fill. */
#define NO_NAME NULL, NULL, NULL, NULL

/* The line for a dated price has no zone, since it holds in all that have no price of their own. */
static void add_dated(struct call *call, struct store_row row, void *report)
{
    struct arena *arena = call->arena;
    const struct price *price = record_of_row(call, &price_table, row);
    if (!price)
        return;
    struct page later = page_read(call, range_whole(&price_table.store), row.key, 1);
    const char *state = price->effective > call->now ? "future" : "current";
    if (later.count && key_first_number(later.rows[0].key) <= call->now)
        state = "past";
    report_add_row(report,
                   REPORT_ROW(NULL, date_format_time(arena, price->effective), state,
                              money_format(arena, price->month_price),
                              money_format(arena, price->month_price * 12), price->author.agent,
                              date_format_time(arena, price->author.time), NO_NAME));
}

static bool is_text(const struct admin *admin)
{
    return !admin_option(admin, OPTION_CSV) && !admin_option(admin, OPTION_JSON);
}

/* Returns whether a year of the zone may cost one amount or another, by what it is for. */
static bool has_separate_prices(const struct config_zone *zone)
{
    return zone->renewal_price != CONFIG_NO_AMOUNT || zone->transfer_price != CONFIG_NO_AMOUNT;
}

/* By enum price_kind. */
static struct list format_zone_prices(struct call *call, const struct config_zone *zone)
{
    struct prices prices = price_of_zone(call, zone, call->now);
    struct list amounts = {0};
    for (size_t kind = 0; kind < PRICE_KINDS; kind++)
        list_add(call->arena, &amounts, money_format(call->arena, prices.amounts[kind]));
    return amounts;
}

static void add_zones(struct call *call, void *argument)
{
    struct report *report = argument;
    for (size_t i = 0; i < call->config->zone_count; i++) {
        const struct config_zone *zone = &call->config->zones[i];
        if (!zone->has_price && (is_text(report->admin) || !has_separate_prices(zone)))
            continue;
        const char **amounts = format_zone_prices(call, zone).items;
        report_add_row(report, REPORT_ROW(name_show(zone->name), NULL, "current", NULL,
                                          amounts[PRICE_REGISTRATION], NULL, NULL, NULL,
                                          amounts[PRICE_RENEWAL], amounts[PRICE_TRANSFER],
                                          amounts[PRICE_RESTORE]));
    }
}

static void add_separate_prices(struct call *call, void *report)
{
    for (size_t i = 0; i < call->config->zone_count; i++) {
        const struct config_zone *zone = &call->config->zones[i];
        const char **amounts = format_zone_prices(call, zone).items;
        report_add_row(report, REPORT_ROW(name_show(zone->name), amounts[PRICE_REGISTRATION],
                                          amounts[PRICE_RENEWAL], amounts[PRICE_TRANSFER],
                                          amounts[PRICE_RESTORE]));
    }
}

static const char *own_amount(const struct name_price *own, enum price_kind kind)
{
    return own->amounts[kind] ? own->amounts[kind] : PRICE_STANDARD;
}

static void add_name(struct call *call, struct store_row row, void *argument)
{
    struct report *report = argument;
    const struct name_price *own = record_of_row(call, &name_price_table, row);
    if (!own)
        return;
    const char *year = own_amount(own, PRICE_REGISTRATION),
               *renewal = own_amount(own, PRICE_RENEWAL);
    const char *transfer = own_amount(own, PRICE_TRANSFER),
               *restore = own_amount(own, PRICE_RESTORE);
    const char *changed = date_format_time(call->arena, own->author.time);
    if (is_text(report->admin))
        report_add_row(report, REPORT_ROW(own->name, year, renewal, transfer, restore, changed));
    else
        report_add_row(report, REPORT_ROW(NULL, NULL, "current", NULL, year, NULL, changed,
                                          own->name, renewal, transfer, restore));
}

static void find_names(struct call *call, void *has_names)
{
    *(bool *)has_names = page_first_key(call, range_whole(&name_price_table.store)) != NULL;
}

#define ZONE_COLUMNS                                                                               \
    {"zone", 16, false}, {"effective", 20, false}, {"state", 7, false}, {"month-price", 11, true}, \
        {"year-price", 11, true}, {"changed-by", 12, false},                                       \
    {                                                                                              \
        "changed", 0, false                                                                        \
    }
#define OTHER_PRICE_COLUMNS                                                                        \
    {"renewal-price", 13, true}, {"transfer-price", 14, true},                                     \
    {                                                                                              \
        "restore-price", 13, true                                                                  \
    }

static const struct column zone_columns[] = {ZONE_COLUMNS, {0}};
static const struct column name_columns[] = {
    {"name", 30, false}, {"year-price", 11, true}, OTHER_PRICE_COLUMNS, {"changed", 0, false}, {0}};
static const struct column all_columns[] = {
    ZONE_COLUMNS, {"name", 30, false}, OTHER_PRICE_COLUMNS, {0}};
static const struct column separate_price_columns[] = {
    {"zone", 30, false}, {"year-price", 11, true}, OTHER_PRICE_COLUMNS, {0}};

static void start_next_table(struct report *report, const struct column *columns)
{
    report_finish(report);
    fputs("\n", admin_output(report->admin));
    report->admin->printed = false;
    report->columns = columns;
}

/*
 * As text, the zones' separate prices and the names are further tables. CSV and JSON hold one
 * table, so they get more columns.
 */
bool command_price_list(struct admin *admin)
{
    bool has_names, has_separate = false;
    if (!admin_call(admin, STORE_READ, find_names, &has_names))
        return false;
    for (size_t i = 0; i < admin->config.zone_count; i++)
        has_separate |= has_separate_prices(&admin->config.zones[i]);
    bool is_wide = (has_names || has_separate) && !is_text(admin);
    struct report report = {.admin = admin, .columns = is_wide ? all_columns : zone_columns};
    if (!admin_call(admin, STORE_READ, add_zones, &report) ||
        !admin_each(admin, range_whole(&price_table.store), add_dated, &report))
        return false;
    if (has_separate && is_text(admin)) {
        start_next_table(&report, separate_price_columns);
        if (!admin_call(admin, STORE_READ, add_separate_prices, &report))
            return false;
    }
    if (has_names && is_text(admin))
        start_next_table(&report, name_columns);
    if (has_names && !admin_each(admin, range_whole(&name_price_table.store), add_name, &report))
        return false;
    report_finish(&report);
    return true;
}
