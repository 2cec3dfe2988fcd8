#include "common/registry/operations/price_request.h"

#include "common/base/date.h"
#include "common/base/money.h"
#include "common/config/settings.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/price.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#define MONTH_PRICE_MAXIMUM (SETTING_PRICE_MAXIMUM / 12)

bool price_request_set(struct call *call, int64_t effective, int64_t month_price)
{
    struct arena *arena = call->arena;
    if (!actor_require_operator(call))
        return false;
    if (month_price < 0 || month_price > MONTH_PRICE_MAXIMUM)
        return call_refuse(call, RESULT_INVALID, "the price of a month must be from 0.00 to %s",
                           money_format(arena, MONTH_PRICE_MAXIMUM));
    if (effective < call->now)
        return call_refuse(call, RESULT_BAD_DATE,
                           "a price cannot take effect in the past; it is %s now",
                           date_format_time(arena, call->now));
    struct price price = {
        .effective = effective, .month_price = month_price, .author = author_of_call(call)};
    record_save(call, &price_table, &price);
    store_start_using(call->store, arena, STORE_PRICES);
    return call_ok(call);
}

struct price_list price_request_list(struct call *call, size_t limit)
{
    if (!actor_require_operator(call))
        return (struct price_list){0};
    struct page page = page_read_backwards(call, range_whole(&price_table.store), NULL, limit);
    struct price_list list = {.items = arena_allocate(call->arena, page.count * sizeof *list.items),
                              .more = page.next != NULL};
    for (size_t i = page.count; i-- > 0;) {
        const struct price *price = record_of_row(call, &price_table, page.rows[i]);
        if (price)
            list.items[list.count++] = (struct price_view){price->effective, price->month_price};
    }
    return list;
}

struct zone_prices price_request_quote(struct call *call)
{
    const struct config *config = call->config;
    struct zone_prices prices = {.count = config->zone_count};
    prices.items = arena_allocate(call->arena, prices.count * sizeof *prices.items);
    for (size_t i = 0; i < prices.count; i++)
        prices.items[i] = (struct zone_price){arena_string(call->arena, config->zones[i].name),
                                              price_of_year(call, &config->zones[i], call->now)};
    return prices;
}
