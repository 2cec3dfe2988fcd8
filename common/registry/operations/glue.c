#include "common/registry/operations/glue.h"

#include "common/base/address.h"
#include "common/base/text.h"
#include "common/dns/bidi.h"
#include "common/dns/name.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/history.h"

#include <stdlib.h>
#include <string.h>

struct host *glue_load_host(struct call *call, const char *name)
{
    return record_load(call, &host_table, name_to_key(call->arena, name));
}

void glue_save_host(struct call *call, struct host *host)
{
    *(host->created_by ? &host->updated : &host->created) = call->now;
    *(host->created_by ? &host->updated_by : &host->created_by) = registrar_acting(call);
    record_save(call, &host_table, host);
}

bool glue_may_change_host(struct call *call, const struct host *host)
{
    return !host->lock || !call->caller ||
           call_refuse(call, RESULT_HOST_LOCKED, "the name server %s is locked by the registry: %s",
                       host->name, host->lock);
}

bool glue_check_address_count(struct call *call, const struct name_server *server)
{
    return server->addresses.count <= CLUSTER_ADDRESS_LIMIT ||
           call_refuse(call, RESULT_INVALID, "the name server %s has more than %d addresses",
                       server->name, CLUSTER_ADDRESS_LIMIT);
}

const char *glue_address_fault(struct arena *arena, const char *address)
{
    const char *kind = address_unusable_kind(address);
    return kind ? text_join(arena, address, " is ", kind, ", and cannot be glue") : NULL;
}

/* Refuses an address that cannot be glue, unless it is among the `known` ones. */
static bool check_new_addresses(struct call *call, const struct name_server *server,
                                const struct list *known)
{
    for (size_t i = 0; i < server->addresses.count; i++) {
        const char *address = server->addresses.items[i];
        const char *fault = glue_address_fault(call->arena, address);
        if (fault && !list_has(known, address))
            return call_refuse(call, RESULT_RESTRICTED_ADDRESS, "the name server %s: %s",
                               server->name, fault);
    }
    return true;
}

/* The addresses that the entries have for this name. */
static struct list addresses_in(struct arena *arena, const struct list *entries, const char *name)
{
    for (size_t i = 0; entries && i < entries->count; i++)
        if (text_equal(cluster_entry_name(arena, entries->items[i]), name))
            return cluster_parse_entry(arena, entries->items[i]).addresses;
    return (struct list){0};
}

bool glue_check_entries(struct call *call, const struct list *entries,
                        const struct list *old_entries)
{
    for (size_t i = 0; i < entries->count; i++) {
        struct name_server server = cluster_parse_entry(call->arena, entries->items[i]);
        struct list known = addresses_in(call->arena, old_entries, server.name);
        if (config_zone_of(call->config, server.name) &&
            !check_new_addresses(call, &server, &known))
            return false;
    }
    return true;
}

bool glue_check_new_name(struct call *call, const struct domain *parent, const char *name)
{
    for (const char *rest = name; !text_equal(rest, parent->name); rest = name_parent(rest)) {
        const char *label = arena_copy(call->arena, rest, strcspn(rest, "."));
        const char *fault = bidi_fault(call->arena, label);
        if (fault)
            return call_refuse(call, RESULT_BAD_ENCODING, "the name server %s %s", name, fault);
    }
    return true;
}

bool glue_set_host(struct call *call, const struct domain *parent, struct host *host,
                   const struct name_server *server, bool needed)
{
    if (server->addresses.count == 0)
        return !needed || (host && host->addresses.count) ||
               call_refuse(call, RESULT_MISSING,
                           "the name server %s lies within %s, so it needs an address",
                           server->name, parent->name);
    if (host && list_same(&host->addresses, &server->addresses))
        return true;
    if (!domain_may_change_hosts(call, parent) || (host && !glue_may_change_host(call, host)))
        return false;
    struct host changed = host ? *host : (struct host){.name = server->name};
    if (!check_new_addresses(call, server, &changed.addresses))
        return false;
    /* An import keeps the names that the old registry had. */
    if (!host && call->caller && !glue_check_new_name(call, parent, server->name))
        return false;
    changed.addresses = server->addresses;
    changed.registrar = NULL;
    glue_save_host(call, &changed);
    return true;
}

bool glue_attach(struct call *call, const struct domain *domain, const struct list *entries)
{
    for (size_t i = 0; i < entries->count && call_ok(call); i++) {
        struct name_server server = cluster_parse_entry(call->arena, entries->items[i]);
        if (name_within(server.name, domain->name)) {
            glue_set_host(call, domain, glue_load_host(call, server.name), &server, true);
            continue;
        }
        const struct domain *parent =
            server.addresses.count ? domain_load_enclosing(call, server.name) : NULL;
        if (parent && text_equal(parent->registrar, domain->registrar) &&
            !glue_load_host(call, server.name))
            glue_set_host(call, parent, NULL, &server, false);
    }
    return call_ok(call);
}

bool glue_follow_cluster(struct call *call, const struct cluster *cluster)
{
    for (size_t i = 0; i < cluster->entries.count && call_ok(call); i++) {
        struct name_server server = cluster_parse_entry(call->arena, cluster->entries.items[i]);
        const struct domain *parent = domain_load_enclosing(call, server.name);
        if (parent && text_equal(parent->registrar, cluster->registrar))
            glue_set_host(call, parent, glue_load_host(call, server.name), &server,
                          parent->cluster == cluster->id);
    }
    return call_ok(call);
}

const char *glue_dependent_zone(struct call *call, const char *name, bool or_below)
{
    for (size_t i = 0; i < call->config->zone_count; i++) {
        const struct config_zone *zone = &call->config->zones[i];
        for (size_t k = 0; k < zone->name_servers.count; k++) {
            const char *server = zone->name_servers.items[k];
            if (or_below ? name_within(server, name) : text_equal(server, name))
                return text_join(call->arena, "the zone ", name_show(zone->name));
        }
    }
    return NULL;
}

/* Of a key of clusters_by_host. */
static int64_t cluster_in(const char *key)
{
    return strtoll(strchrnul(key, ' '), NULL, 10);
}

/* Only the rows of the excepted domain's own cluster can be passed over, so this ends soon. */
static const char *dependent_domain(struct call *call, const char *prefix, const char *except)
{
    struct store_range range = {.prefix = prefix, .limit = 1};
    for (const char *user = NULL;;) {
        struct store_rows rows = store_scan(call->store, call->arena, &clusters_by_host, range);
        if (rows.count == 0)
            return NULL;
        range.after = rows.rows[0].key;
        user = cluster_other_user(call, cluster_in(range.after), except);
        if (user)
            return user;
    }
}

const char *glue_dependant_of_domain(struct call *call, const char *name)
{
    const char *zone = glue_dependent_zone(call, name, true);
    return zone ? zone : dependent_domain(call, name_to_key(call->arena, name), name);
}

const char *glue_dependant_of_host(struct call *call, const char *host)
{
    const char *zone = glue_dependent_zone(call, host, false);
    const char *prefix = text_join(call->arena, name_to_key(call->arena, host), " ");
    return zone ? zone : dependent_domain(call, prefix, NULL);
}

bool glue_list_dependants(struct call *call, const struct domain *domain, struct list *names,
                          size_t limit)
{
    /* A cluster has a row for each of its hosts within the domain, and seldom more than 13. */
    size_t row_limit = 13 * limit;
    struct store_range range = {.prefix = name_to_key(call->arena, domain->name),
                                .limit = row_limit + 1};
    struct store_rows rows = store_scan(call->store, call->arena, &clusters_by_host, range);
    bool whole = rows.count <= row_limit;
    for (size_t i = 0; whole && i < rows.count; i++)
        whole = cluster_list_users(call, cluster_in(rows.rows[i].key), names, limit);
    return whole;
}

struct warning {
    struct arena *arena;
    const struct domain *domain;
    const char *what;
    bool spares_zone_servers;
    struct list told;
};

static void warn_owner(struct call *call, struct store_row row, void *argument)
{
    struct warning *warning = argument;
    if (warning->spares_zone_servers &&
        glue_dependent_zone(call, name_from_key(call->arena, row.key), false))
        return;
    const struct cluster *cluster = cluster_load(call, cluster_in(row.key));
    if (!cluster || list_has(&warning->told, cluster->registrar) ||
        !cluster_other_user(call, cluster->id, warning->domain->name))
        return;
    list_add(warning->arena, &warning->told, arena_string(warning->arena, cluster->registrar));
    history_notify(call, cluster->registrar, warning->domain->name, warning->what);
}

static void warn_owners(struct call *call, struct warning warning)
{
    warning.arena = call->arena;
    record_each(call, &clusters_by_host, name_to_key(call->arena, warning.domain->name), warn_owner,
                &warning);
}

void glue_warn_dependants(struct call *call, const struct domain *domain, const char *what)
{
    warn_owners(call, (struct warning){.domain = domain, .what = what});
}

void glue_warn_of_hold(struct call *call, const struct domain *domain, const char *what)
{
    warn_owners(call,
                (struct warning){.domain = domain, .what = what, .spares_zone_servers = true});
}

static void visit_host(struct call *call, struct store_row row, void *deleting)
{
    struct host *host = record_of_row(call, &host_table, row);
    if (host && glue_may_change_host(call, host) && deleting)
        record_delete(call, &host_table, host);
}

bool glue_may_delete_hosts(struct call *call, const struct domain *domain)
{
    record_each(call, &host_table.store, name_to_key(call->arena, domain->name), visit_host, NULL);
    return call_ok(call);
}

void glue_delete_hosts(struct call *call, const struct domain *domain)
{
    bool deleting = true;
    record_each(call, &host_table.store, name_to_key(call->arena, domain->name), visit_host,
                &deleting);
}
