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

static int64_t amount_or(int64_t setting, int64_t otherwise)
{
    return setting == CONFIG_NO_AMOUNT ? otherwise : setting;
}

struct prices price_of_zone(struct call *call, const struct config_zone *zone, int64_t time)
{
    int64_t registration = price_of_year(call, zone, time);
    int64_t renewal = amount_or(zone->renewal_price, registration);
    return (struct prices){.amounts = {[PRICE_REGISTRATION] = registration,
                                       [PRICE_RENEWAL] = renewal,
                                       [PRICE_TRANSFER] = amount_or(zone->transfer_price, renewal),
                                       [PRICE_RESTORE] = zone->restore_price}};
}

struct name_price *price_load_own(struct call *call, const char *name)
{
    if (!store_uses(call->store, STORE_NAME_PRICES))
        return NULL;
    return record_load(call, &name_price_table, name);
}

bool price_of_name(struct call *call, const char *name, int64_t time, struct prices *prices)
{
    const struct config_zone *zone = config_zone_of(call->config, name);
    *prices = (struct prices){0};
    if (!zone)
        return call_refuse(call, RESULT_INVALID, "%s is not in a zone of this registry", name);
    *prices = price_of_zone(call, zone, time);
    const struct name_price *own = price_load_own(call, name);
    for (size_t kind = 0; own && kind < PRICE_KINDS; kind++)
        prices->is_own[kind] =
            own->amounts[kind] && price_parse(own->amounts[kind], &prices->amounts[kind]);
    return call_ok(call);
}

bool price_any_is_own(const struct prices *prices)
{
    for (size_t kind = 0; kind < PRICE_KINDS; kind++)
        if (prices->is_own[kind])
            return true;
    return false;
}
