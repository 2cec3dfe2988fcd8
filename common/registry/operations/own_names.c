#include "common/registry/operations/own_names.h"

#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/zone_table.h"

bool own_names_displace(const struct own_names *own, const char *name)
{
    for (const char *above = name; above && own->subtrees.count; above = name_parent(above))
        if (list_find_sorted(&own->subtrees, above))
            return true;
    return list_find_sorted(&own->names, name);
}

/*
 * The names that lie in the zone itself. Those in an inner zone are left out, since its own file
 * decides there.
 */
static struct list names_in_zone(struct call *call, const struct config_zone *zone,
                                 const struct list *names)
{
    struct list kept = {0};
    for (size_t i = 0; i < names->count; i++)
        if (*names->items[i] && config_zone_of(call->config, names->items[i]) == zone)
            list_add(call->arena, &kept, names->items[i]);
    return kept;
}

void own_names_save(struct call *call, const struct config_zone *zone, const struct own_names *own)
{
    if (!actor_require_operator(call))
        return;
    struct zone_state new_state = {.name = name_show(zone->name)};
    struct zone_state *stored = record_load(call, &zone_table, new_state.name);
    struct zone_state *state = stored ? stored : &new_state;
    state->own_names = names_in_zone(call, zone, &own->names);
    state->own_subtrees = names_in_zone(call, zone, &own->subtrees);
    state->own_ds = names_in_zone(call, zone, &own->ds);
    if (stored || state->own_names.count || state->own_subtrees.count || state->own_ds.count)
        record_save(call, &zone_table, state);
}

static bool is_saved(struct call *call, const struct config_zone *zone, const char *name,
                     enum own_kind kind)
{
    return record_exists(call, &zones_by_own_name.store,
                         own_name_key(call->arena, name, kind, name_show(zone->name)));
}

static bool refuse(struct call *call, const char *name)
{
    return call_refuse(call, RESULT_BLOCKED, "%s is reserved for the registry's own records", name);
}

bool own_names_allow(struct call *call, const struct config_zone *zone, const char *name)
{
    if (!zone->records)
        return true;
    for (const char *above = name; above && name_within(above, zone->name);
         above = name_parent(above))
        if (is_saved(call, zone, above, OWN_SUBTREE))
            return refuse(call, name);
    return !is_saved(call, zone, name, OWN_NAME) || refuse(call, name);
}

bool own_names_allow_above(struct call *call, const struct config_zone *zone, const char *name)
{
    if (zone->records && page_first_key(call, own_names_within(call->arena, name)))
        return refuse(call, name);
    return true;
}
