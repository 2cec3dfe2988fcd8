#include "common/registry/operations/price_request.h"

#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/config/settings.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/message.h"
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
                                              price_of_zone(call, &config->zones[i], call->now)};
    return prices;
}

bool price_request_check_name(struct call *call, const char *name)
{
    const struct config_zone *zone = config_zone_of(call->config, name);
    if (!zone)
        return call_refuse(call, RESULT_INVALID, "%s is not in a zone of this registry", name);
    int64_t depth = name_label_count(name) - name_label_count(zone->name);
    if (depth == 0)
        return call_refuse(call, RESULT_INVALID,
                           "%s is a zone, whose prices are set in the configuration file", name);
    if (domain_load(call, name))
        return true;
    struct name_fault fault;
    if (!name_parse(call->arena, name, &fault))
        return call_refuse(call, RESULT_INVALID, "%s is not a valid name: %s", name, fault.why);
    if (depth < zone->labels.least || depth > zone->labels.most)
        return call_refuse(call, RESULT_INVALID,
                           "%s has too %s labels to be a domain of the zone %s", name,
                           depth < zone->labels.least ? "few" : "many", name_show(zone->name));
    return call_ok(call);
}

static void take_over(struct prices *prices, enum price_kind kind, enum price_kind source)
{
    prices->amounts[kind] = prices->amounts[source];
    prices->is_own[kind] = prices->is_own[source];
}

void price_request_complete(struct prices *prices, const bool given[PRICE_KINDS])
{
    if (!given[PRICE_RENEWAL])
        take_over(prices, PRICE_RENEWAL, PRICE_REGISTRATION);
    if (!given[PRICE_TRANSFER])
        take_over(prices, PRICE_TRANSFER, PRICE_RENEWAL);
}

static const char *stored_amount(struct arena *arena, const struct prices *prices, size_t kind)
{
    return prices->is_own[kind] ? money_format(arena, prices->amounts[kind]) : NULL;
}

static bool is_same(struct arena *arena, const struct name_price *own, const struct prices *prices,
                    size_t kind)
{
    const char *stored = own ? own->amounts[kind] : NULL;
    const char *wanted = stored_amount(arena, prices, kind);
    return stored ? text_equal(stored, wanted) : !wanted;
}

static enum price_change compare(struct arena *arena, const struct name_price *own,
                                 const struct prices *prices)
{
    for (size_t kind = 0; kind < PRICE_KINDS; kind++)
        if (!is_same(arena, own, prices, kind))
            return own ? PRICE_CHANGED : PRICE_ADDED;
    return PRICE_UNCHANGED;
}

enum price_change price_request_compare(struct call *call, const char *name,
                                        const struct prices *prices)
{
    return compare(call->arena, price_load_own(call, name), prices);
}

/* An automatic renewal asks no one, so the sponsor must hear of its price beforehand. */
static void tell_sponsor(struct call *call, const char *name)
{
    const struct domain *domain = domain_load(call, name);
    struct prices prices;
    if (!domain || !config_zone_of(call->config, name) ||
        !price_of_name(call, name, call->now, &prices))
        return;
    message_send_text(call, domain->registrar, OBJECT_DOMAIN, name,
                      text_join(call->arena, "SET PRICE (renewal ",
                                money_format(call->arena, prices.amounts[PRICE_RENEWAL]), " ",
                                call->config->currency, " a year) by operator"));
}

static void save_own(struct call *call, struct name_price *own, const struct prices *prices)
{
    for (size_t kind = 0; kind < PRICE_KINDS; kind++)
        own->amounts[kind] = stored_amount(call->arena, prices, kind);
    own->author = author_of_call(call);
    record_save(call, &name_price_table, own);
    store_start_using(call->store, call->arena, STORE_NAME_PRICES);
}

bool price_request_set_own(struct call *call, const char *name, const struct prices *prices)
{
    bool has_own = price_any_is_own(prices);
    if (!actor_require_operator(call) || (has_own && !price_request_check_name(call, name)))
        return false;
    struct name_price *own = price_load_own(call, name);
    if (compare(call->arena, own, prices) == PRICE_UNCHANGED)
        return call_ok(call);
    bool renewal_changes = !is_same(call->arena, own, prices, PRICE_RENEWAL);
    if (has_own)
        save_own(call, own ? own : &(struct name_price){.name = name}, prices);
    else
        record_delete(call, &name_price_table, own);
    if (renewal_changes)
        tell_sponsor(call, name);
    return call_ok(call);
}
