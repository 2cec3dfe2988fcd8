#include "common/registry/schema/host_table.h"

#include "common/dns/name.h"
#include "common/registry/schema/fields.h"
#include "common/registry/schema/zone_fields.h"

#define RECORD host
static const struct field fields[] = {
    {"host-name", NAME(name)},
    {"address", AT(LIST, addresses), .valid = field_is_address},
    {TTLS},
    {"registrar-id", AT(TEXT, registrar), .valid = field_is_registrar_id},
    {"created", AT(TIME, created), REQUIRED},
    {"created-by", AT(TEXT, created_by), REQUIRED},
    {"updated", AT(TIME, updated)},
    {"updated-by", AT(TEXT, updated_by)},
    {"registry-lock", AT(TEXT, lock)},
    {BANS},
    {"automatic", FLAG(automatic)},
    {ROID},
    {LAST_EVENT},
    {0},
};

const char *host_key(struct arena *arena, const char *name)
{
    return name_to_key(arena, name);
}

static const char *key_of_host(struct arena *arena, const void *record)
{
    return host_key(arena, ((const struct host *)record)->name);
}

static void index_host(const void *record, struct index_entries *entries)
{
    const struct host *host = record;
    struct arena *arena = entries->arena;
    for (size_t i = 0; i < host->addresses.count; i++)
        table_add_entry(entries, &hosts_by_address,
                        key_join(arena, host->addresses.items[i], key_of_host(arena, host)));
    if (host->bans & BANS_OF_CLIENT)
        table_add_entry(entries, &hosts_with_bans, key_of_host(arena, host));
}

const struct table host_table = {
    {"host", STORE_STATE}, sizeof(struct host), fields, key_of_host, index_host};
const struct index hosts_by_address = {{"host-by-address", STORE_STATE}, &host_table, 0, 1};
const struct index hosts_with_bans = {{"host-with-ban", STORE_STATE}, &host_table, 0, 0};

struct range hosts_within(struct arena *arena, const char *name)
{
    return range_within(arena, &host_table.store, name);
}

struct range hosts_with_bans_within(struct arena *arena, const char *name)
{
    return range_within(arena, &hosts_with_bans.store, name);
}

struct range hosts_at_address(struct arena *arena, const char *address)
{
    return range_under(arena, &hosts_by_address.store, address);
}
