#include "common/registry/operations/ttl.h"

#include "common/base/text.h"

#include <inttypes.h>

const struct ttl_types ttl_domain_types = {"domain", RECORD_NS, RECORD_DS};
const struct ttl_types ttl_host_types = {"host", RECORD_A, RECORD_AAAA};

bool ttl_check_type(struct call *call, const struct ttl_types *types, enum record_type type)
{
    return (type >= types->first && type <= types->last) ||
           call_refuse(call, RESULT_TTL_FIXED, "a %s has TTLs only for %s and %s", types->object,
                       record_type_words[types->first], record_type_words[types->last]);
}

struct config_span ttl_range(const struct config_zone *zone)
{
    return (struct config_span){zone->minimum_ttl < zone->ttl ? zone->minimum_ttl : zone->ttl,
                                zone->maximum_ttl > zone->ttl ? zone->maximum_ttl : zone->ttl};
}

bool ttl_can_be_chosen(const struct config_zone *zone)
{
    return zone && ttl_range(zone).least < ttl_range(zone).most;
}

int64_t ttl_in_force(const struct config_zone *zone, const struct list *ttls, enum record_type type)
{
    int64_t chosen = ttl_find(ttls, type);
    if (chosen == TTL_DEFAULT)
        return zone->ttl;
    struct config_span range = ttl_range(zone);
    if (chosen < range.least)
        return range.least;
    return chosen > range.most ? range.most : chosen;
}

bool ttl_change_is_given(const struct ttl_change *change)
{
    for (enum record_type type = 0; type < RECORD_TYPES; type++)
        if (change->given[type])
            return true;
    return false;
}

static bool check_seconds(struct call *call, const char *name, enum record_type type,
                          int64_t seconds)
{
    const struct config_zone *zone = config_zone_of(call->config, name);
    if (!zone)
        return call_refuse(call, RESULT_TTL_FIXED,
                           "%s is outside the registry's zones, so it has no records here", name);
    if (!ttl_can_be_chosen(zone))
        return call_refuse(call, RESULT_TTL_FIXED,
                           "the zone of %s has one TTL for all records, %" PRId64 " seconds", name,
                           zone->ttl);
    struct config_span range = ttl_range(zone);
    return (seconds >= range.least && seconds <= range.most) ||
           call_refuse(call, RESULT_OUT_OF_RANGE,
                       "the TTL for %s must be in the range %" PRId64 "-%" PRId64
                       " seconds, not %" PRId64,
                       record_type_words[type], range.least, range.most, seconds);
}

static const char *describe(struct arena *arena, enum record_type type, int64_t seconds)
{
    return text_join(arena, record_type_words[type], " TTL ",
                     seconds == TTL_DEFAULT ? "default" : text_number(arena, seconds, 1));
}

static bool apply(struct call *call, const struct ttl_types *types, const char *name,
                  struct list *ttls, const struct ttl_change *change, struct list *details)
{
    struct list changed = {0};
    for (enum record_type type = 0; type < RECORD_TYPES; type++) {
        int64_t before = ttl_find(ttls, type);
        int64_t seconds = change->given[type] ? change->seconds[type] : before;
        if (change->given[type] && !ttl_check_type(call, types, type))
            return false;
        if (change->given[type] && seconds != TTL_DEFAULT &&
            !check_seconds(call, name, type, seconds))
            return false;
        if (seconds != before)
            list_add(call->arena, details, describe(call->arena, type, seconds));
        if (seconds != TTL_DEFAULT)
            list_add(call->arena, &changed, ttl_format(call->arena, type, seconds));
    }
    *ttls = changed;
    return call_ok(call);
}

bool ttl_apply_to_domain(struct call *call, struct domain *domain, const struct ttl_change *change,
                         struct list *details)
{
    return apply(call, &ttl_domain_types, domain->name, &domain->ttls, change, details);
}

bool ttl_apply_to_host(struct call *call, struct host *host, const struct ttl_change *change,
                       struct list *details)
{
    return apply(call, &ttl_host_types, host->name, &host->ttls, change, details);
}
