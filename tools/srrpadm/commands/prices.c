/* srrpadm price list. */
#include "common/base/date.h"
#include "common/base/money.h"
#include "common/dns/name.h"
#include "common/registry/schema/record.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/report.h"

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
                              date_format_time(arena, price->author.time)));
}

static void add_zones(struct call *call, void *report)
{
    for (size_t i = 0; i < call->config->zone_count; i++) {
        const struct config_zone *zone = &call->config->zones[i];
        if (zone->has_price)
            report_add_row(report, REPORT_ROW(name_show(zone->name), NULL, "current", NULL,
                                              money_format(call->arena, zone->price), NULL, NULL));
    }
}

bool command_price_list(struct admin *admin)
{
    static const struct column columns[] = {{"zone", 16, false},      {"effective", 20, false},
                                            {"state", 7, false},      {"month-price", 11, true},
                                            {"year-price", 11, true}, {"changed-by", 12, false},
                                            {"changed", 0, false},    {0}};
    struct report report = {.admin = admin, .columns = columns};
    return admin_call(admin, STORE_READ, add_zones, &report) &&
           report_print(&report, range_whole(&price_table.store), add_dated);
}
