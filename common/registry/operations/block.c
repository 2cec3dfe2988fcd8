#include "common/registry/operations/block.h"

#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/event.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/zone_table.h"

#include <string.h>

static bool is_listed(struct call *call, const char *name)
{
    return record_exists(call, &block_table.store, name);
}

bool block_add(struct call *call, const char *name)
{
    if (!actor_require_operator(call) || is_listed(call, name))
        return false;
    return event_save_object(call, event_start(call, OBJECT_BLOCK, name, EVENT_CREATE, NULL),
                             &(struct block){.name = name});
}

bool block_remove(struct call *call, const char *name)
{
    /* The record is not decoded, so that a damaged one can be removed too. */
    struct block block = {.record.stored = "", .name = name};
    if (!actor_require_operator(call) || !is_listed(call, name))
        return false;
    return event_delete_object(call, event_start(call, OBJECT_BLOCK, name, EVENT_DELETE, NULL),
                               &block);
}

static bool is_blocked(struct call *call, const struct config_zone *zone, const char *name)
{
    const char *top = name;
    for (const char *at = name; strcmp(at, zone->name) != 0; at = name_parent(at)) {
        if (is_listed(call, at))
            return true;
        top = at;
    }
    return is_listed(call, arena_copy(call->arena, top, strcspn(top, ".")));
}

bool block_allows(struct call *call, const struct config_zone *zone, const char *name)
{
    if (is_blocked(call, zone, name))
        return call_refuse(call, RESULT_BLOCKED, "%s is on the registry's block list", name);
    return true;
}
