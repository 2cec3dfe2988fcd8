#include "common/registry/schema/cluster_table.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/schema/fields.h"

#include <string.h>

const char *cluster_entry_name(struct arena *arena, const char *entry)
{
    return arena_copy(arena, entry, strcspn(entry, " "));
}

struct name_server cluster_parse_entry(struct arena *arena, const char *entry)
{
    return (struct name_server){cluster_entry_name(arena, entry),
                                list_split(arena, strchrnul(entry, ' '), " ")};
}

const char *cluster_format_entry(struct arena *arena, const struct name_server *server)
{
    if (server->addresses.count == 0)
        return server->name;
    return text_join(arena, server->name, " ", list_join(arena, &server->addresses, " "));
}

struct list cluster_names(struct arena *arena, const struct cluster *cluster)
{
    struct list names = {0};
    for (size_t i = 0; cluster && i < cluster->entries.count; i++)
        list_add(arena, &names, cluster_entry_name(arena, cluster->entries.items[i]));
    return names;
}

static bool is_entry(struct arena *arena, const char *text)
{
    struct name_server server = cluster_parse_entry(arena, text);
    for (size_t i = 0; i < server.addresses.count; i++)
        if (!field_is_address(arena, server.addresses.items[i]))
            return false;
    return field_is_name(arena, server.name);
}

#define RECORD cluster
static const struct field fields[] = {
    {"cluster-id", AT(NUMBER, id), REQUIRED},
    {REGISTRAR(registrar)},
    {"name-server", AT(LIST, entries), .valid = is_entry},
    {"in-use", FLAG(in_use)},
    {"automatic", FLAG(automatic)},
    {"unlisted", FLAG(unlisted)},
    {"deleted", FLAG(deleted)},
    {"updated", AT(TIME, updated)},
    {"updated-by", AT(TEXT, updated_by)},
    {"copied-to", AT(NUMBER, copied_to)},
    {LAST_EVENT},
    {0},
};

static const char *key_of_cluster(struct arena *arena, const void *record)
{
    return key_of_number(arena, ((const struct cluster *)record)->id);
}

static void index_cluster(const void *record, struct index_entries *entries)
{
    const struct cluster *cluster = record;
    struct arena *arena = entries->arena;
    const char *key = key_of_cluster(arena, cluster);
    if (cluster->deleted)
        return;
    if (!cluster->unlisted)
        table_add_entry(entries, &clusters_by_registrar, key_join(arena, cluster->registrar, key));
    if (!cluster->in_use)
        return;
    struct list hosts = cluster_names(arena, cluster);
    for (size_t i = 0; i < hosts.count; i++)
        table_add_entry(entries, &clusters_by_host,
                        key_join(arena, name_to_key(arena, hosts.items[i]), key));
}

const struct table cluster_table = {
    {"cluster", STORE_STATE}, sizeof(struct cluster), fields, key_of_cluster, index_cluster};
const struct index clusters_by_registrar = {
    {"cluster-by-registrar", STORE_STATE}, &cluster_table, 0, 1};
const struct index clusters_by_host = {{"cluster-by-host", STORE_STATE}, &cluster_table, 0, 1};

struct range clusters_of_registrar(struct arena *arena, const char *registrar)
{
    return range_under(arena, &clusters_by_registrar.store, registrar);
}

struct range clusters_naming(struct arena *arena, const char *host)
{
    return range_under(arena, &clusters_by_host.store, name_to_key(arena, host));
}

struct range clusters_naming_within(struct arena *arena, const char *name)
{
    return range_within(arena, &clusters_by_host.store, name);
}
