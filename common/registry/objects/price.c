#include "common/registry/objects/price.h"

#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

const struct price *price_dated(struct call *call, const struct config_zone *zone, int64_t time)
{
    if (zone->has_price || !store_uses(call->store, STORE_PRICES))
        return NULL;
    struct page page = page_read_backwards(call, range_whole(&price_table.store),
                                           key_of_number(call->arena, time + 1), 1);
    return page.count ? record_of_row(call, &price_table, page.rows[0]) : NULL;
}

int64_t price_of_year(struct call *call, const struct config_zone *zone, int64_t time)
{
    const struct price *dated = price_dated(call, zone, time);
    return dated ? dated->month_price * 12 : zone->price;
}

bool price_of_name(struct call *call, const char *name, struct name_price *price)
{
    const struct config_zone *zone = config_zone_of(call->config, name);
    *price = (struct name_price){0};
    if (!zone)
        return call_refuse(call, RESULT_INVALID, "%s is not in a zone of this registry", name);
    *price = (struct name_price){price_of_year(call, zone, call->now), zone->restore_price};
    return call_ok(call);
}
