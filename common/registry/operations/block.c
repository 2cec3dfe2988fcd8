#include "common/registry/operations/block.h"

#include "common/dns/name.h"

#include <string.h>

static bool is_listed(struct call *call, const char *name)
{
    return store_get(call->store, call->arena, &block_table.store, name);
}

bool block_add(struct call *call, const char *name)
{
    if (is_listed(call, name))
        return false;
    record_save(call, &block_table, &(struct block){.name = name});
    return true;
}

bool block_remove(struct call *call, const char *name)
{
    if (!is_listed(call, name))
        return false;
    store_delete(call->store, call->arena, &block_table.store, name);
    return true;
}

bool block_allows(struct call *call, const struct config_zone *zone, const char *name)
{
    const char *top = name;
    bool blocked = false;
    for (const char *at = name; strcmp(at, zone->name) != 0; at = name_parent(at))
        blocked |= is_listed(call, top = at);
    if (blocked || is_listed(call, arena_copy(call->arena, top, strcspn(top, "."))))
        return call_refuse(call, RESULT_BLOCKED, "%s is on the registry's block list", name);
    return true;
}
