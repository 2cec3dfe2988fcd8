#include "common/registry/operations/zone.h"

#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/dependant.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/host.h"
#include "common/registry/operations/ttl.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/zone_table.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A cluster in use. All are read first: one pass is far cheaper than a look-up for each domain. */
struct server_set {
    int64_t id;
    const char *names; /* each ends with a dot and a NUL, and an empty one ends them all */
    bool delegated_to;
};

struct walker {
    struct zone_walk *walk;
    struct arena *lasting;
    struct server_set *sets;
    size_t set_count;
    struct list own_servers;    /* of this zone and those directly below; their glue is still due */
    struct list inside_servers; /* those that lie within the zone that they serve */
    struct list held;           /* the domains that the operator has put on hold */
    char last_host[256];
};

static void read_cluster(struct call *call, struct store_row row, void *argument)
{
    struct walker *walker = argument;
    const struct cluster *cluster = record_of_row(call, &cluster_table, row);
    if (!cluster || !cluster->in_use)
        return;
    struct buffer names = {.arena = call->arena};
    for (size_t i = 0; i < cluster->entries.count; i++) {
        buffer_append(&names, cluster->entries.items[i], strcspn(cluster->entries.items[i], " "));
        buffer_append(&names, ".", 2);
    }
    walker->sets =
        arena_grow(walker->lasting, walker->sets, walker->set_count, sizeof *walker->sets);
    walker->sets[walker->set_count++] = (struct server_set){
        .id = cluster->id, .names = arena_copy(walker->lasting, buffer_text(&names), names.length)};
}

static int compare_id(const void *id, const void *set)
{
    int64_t wanted = *(const int64_t *)id, found = ((const struct server_set *)set)->id;
    return (wanted > found) - (wanted < found);
}

static struct server_set *find_set(const struct walker *walker, int64_t id)
{
    if (!walker->sets)
        return NULL;
    return bsearch(&id, walker->sets, walker->set_count, sizeof *walker->sets, compare_id);
}

/* No registration may take over one of the operator's names, or stand beside a CNAME there. */
static bool is_displaced(struct call *call, const struct zone_walk *walk, const char *name)
{
    if (!own_names_displace(walk->own, name))
        return false;
    walk->warn(walk->context, text_join(call->arena, "what is registered for ", name,
                                        " is left out, because the file of the records setting has "
                                        "that name, or an NS or DNAME above it"));
    return true;
}

static void emit_record(const struct zone_walk *walk, const char *owner, const struct list *ttls,
                        enum record_type type, const char *data)
{
    walk->emit(walk->context, owner, ttl_in_force(walk->zone, ttls, type), record_type_words[type],
               data);
}

static void emit_domain(struct call *call, struct store_row row, void *argument)
{
    struct walker *walker = argument;
    struct zone_walk *walk = walker->walk;
    const struct domain *domain = record_of_row(call, &domain_table, row);
    progress_count(1);
    if (domain && domain->registry_hold)
        list_add(walker->lasting, &walker->held, arena_string(walker->lasting, domain->name));
    if (!domain || !domain->cluster || !domain_is_published(call, domain) ||
        config_zone_of(call->config, domain->name) != walk->zone ||
        text_equal(domain->name, walk->zone->name))
        return;
    struct server_set *set = find_set(walker, domain->cluster);
    if (!set) {
        call_refuse(call, RESULT_UNREADABLE, "the cluster of %s is missing; run srrpadm check",
                    domain->name);
        return;
    }
    if (!*set->names || is_displaced(call, walk, domain->name))
        return;
    set->delegated_to = true;
    walk->delegations++;
    for (const char *name = set->names; *name; name += strlen(name) + 1)
        emit_record(walk, domain->name, &domain->ttls, RECORD_NS, name);
    for (size_t i = 0; i < domain->ds.count; i++)
        emit_record(walk, domain->name, &domain->ttls, RECORD_DS, domain->ds.items[i]);
}

/*
 * Returns whether the operator's records keep a host's glue out of the zone. If they displace its
 * domain, the glue goes too, since the zone itself would otherwise answer for that host. The zones'
 * own name servers are the exception: there the operator wants just that.
 */
static bool host_is_displaced(struct call *call, const struct zone_walk *walk, const char *host)
{
    if (dependant_zone_of_host(call, host))
        return list_find_sorted(&walk->own->names, host) && is_displaced(call, walk, host);
    for (const char *name = host; name; name = name_parent(name))
        if (own_names_displace(walk->own, name) && (name == host || domain_load(call, name)))
            return is_displaced(call, walk, name);
    return false;
}

/* The zones' own name servers stay, or a hold on their parent would stop every domain. */
static bool host_is_held(struct call *call, const struct walker *walker, const char *host)
{
    for (const char *name = host; name; name = name_parent(name))
        if (list_find_sorted(&walker->held, name))
            return !dependant_zone_of_host(call, host);
    return false;
}

/* Returns whether the host has got an address. */
static bool emit_glue(struct call *call, const struct walker *walker, const char *name)
{
    const struct zone_walk *walk = walker->walk;
    const struct host *host = host_load(call, name);
    if (!host || !host->addresses.count || host_is_held(call, walker, name) ||
        host_is_displaced(call, walk, name))
        return false;
    for (size_t i = 0; i < host->addresses.count; i++) {
        const char *address = host->addresses.items[i];
        emit_record(walk, name, &host->ttls, strchr(address, ':') ? RECORD_AAAA : RECORD_A,
                    address);
    }
    return true;
}

/* The index has a host's clusters together, and only names within the zone are visited. */
static void emit_used_host(struct call *call, struct store_row row, void *argument)
{
    struct walker *walker = argument;
    const char *name = key_first_name(call->arena, row.key);
    if (text_equal(name, walker->last_host) || strlen(name) >= sizeof walker->last_host)
        return;
    const struct server_set *set = find_set(walker, key_last_number(row.key));
    if (!set || !set->delegated_to)
        return;
    memcpy(walker->last_host, name, strlen(name) + 1);
    if (emit_glue(call, walker, name))
        list_remove(&walker->own_servers, name);
}

static void emit_zone_servers(struct call *call, struct walker *walker,
                              const struct config_zone *zone)
{
    const struct zone_walk *walk = walker->walk;
    const struct domain *domain = domain_load_enclosing(call, zone->name);
    if (domain)
        call_refuse(call, RESULT_TAKEN,
                    "the zone %s is, or lies below, the registered domain %s; delete the domain, "
                    "or take the zone out of the configuration",
                    zone->name, domain->name);
    if (zone != walk->zone && is_displaced(call, walk, zone->name))
        return;
    for (size_t i = 0; i < zone->name_servers.count; i++) {
        const char *name = zone->name_servers.items[i];
        walk->emit(walk->context, zone->name, walk->zone->ttl, "NS",
                   text_join(call->arena, name, "."));
        if (name_within(name, walk->zone->name))
            list_add_new(call->arena, &walker->own_servers, name);
        if (name_within(name, zone->name))
            list_add(call->arena, &walker->inside_servers, name);
    }
}

static bool is_delegated_away(struct call *call, const struct zone_walk *walk, const char *name)
{
    const struct domain *parent = domain_load_enclosing(call, name);
    return config_zone_of(call->config, name) != walk->zone ||
           (parent && parent->cluster && domain_is_published(call, parent));
}

/* Only what the operator has set may stop the zone, never the status of a registrar's domain. */
static void emit_own_server(struct call *call, const struct walker *walker, const char *name)
{
    const struct zone_walk *walk = walker->walk;
    if (emit_glue(call, walker, name) || list_has(walk->addressed, name))
        return;
    const char *lack = arena_format(call->arena,
                                    "the name server %s has no address in the zone %s; give it one "
                                    "in the file of that zone's records setting",
                                    name, name_show(walk->zone->name));
    if (list_has(&walker->inside_servers, name))
        call_refuse(call, RESULT_MISSING, "%s", lack);
    else if (!is_delegated_away(call, walk, name))
        walk->warn(walk->context, lack);
}

void zone_walk(struct call *call, struct zone_walk *walk)
{
    const struct config *config = call->config;
    struct walker walker = {.walk = walk, .lasting = call->arena};
    if (!actor_require_operator(call))
        return;
    walk->state =
        store_get(call->store, call->arena, &zone_table.store, name_show(walk->zone->name));
    emit_zone_servers(call, &walker, walk->zone);
    for (size_t i = 0; i < config->zone_count; i++)
        if (config_zone_of(config, name_parent(config->zones[i].name)) == walk->zone)
            emit_zone_servers(call, &walker, &config->zones[i]);
    page_visit_all(call, range_whole(&cluster_table.store), read_cluster, &walker);
    page_visit_all(call, domains_within(call->arena, walk->zone->name), emit_domain, &walker);
    list_sort(&walker.held);
    page_visit_all(call, clusters_naming_within(call->arena, walk->zone->name), emit_used_host,
                   &walker);
    for (size_t i = 0; i < walker.own_servers.count; i++)
        emit_own_server(call, &walker, walker.own_servers.items[i]);
}

bool zone_serial_is_after(int64_t one, int64_t other)
{
    uint32_t distance = (uint32_t)one - (uint32_t)other;
    return distance != 0 && distance < UINT32_C(0x80000000);
}

static struct zone_state *load_state(struct call *call, const struct config_zone *zone)
{
    struct zone_state *state = record_load(call, &zone_table, name_show(zone->name));
    if (!state) {
        state = arena_allocate(call->arena, sizeof *state);
        state->name = name_show(zone->name);
    }
    return state;
}

/* The record may be there only for the operator's own names. */
static bool has_serial(const struct zone_state *state)
{
    return state->serial != 0 || state->fingerprint;
}

int64_t zone_publish(struct call *call, const struct zone_walk *walk, const char *fingerprint,
                     bool force)
{
    struct zone_state *state = load_state(call, walk->zone);
    if (!actor_require_operator(call) || text_equal(state->fingerprint, fingerprint))
        return state->serial;
    if (!text_equal(state->record.stored, walk->state))
        return -1;
    if (!force && (state->delegations - walk->delegations) * 100 >
                      walk->zone->shrink_limit * state->delegations)
        call_refuse(call, RESULT_DENIED,
                    "the zone has shrunk from %" PRId64 " to %" PRId64
                    " delegations, which is more "
                    "than shrink-limit, %" PRId64 "%%; --force writes it all the same",
                    state->delegations, walk->delegations, walk->zone->shrink_limit);
    bool by_clock = !has_serial(state) || zone_serial_is_after(call->now, state->serial);
    state->serial = (uint32_t)(by_clock ? call->now : state->serial + 1);
    state->fingerprint = fingerprint;
    state->delegations = walk->delegations;
    record_save(call, &zone_table, state);
    return state->serial;
}

void zone_adopt_serial(struct call *call, const struct config_zone *zone, int64_t serial)
{
    struct zone_state *state = load_state(call, zone);
    if (!actor_require_operator(call) ||
        (has_serial(state) && zone_serial_is_after(state->serial, serial)))
        return;
    state->serial = serial;
    state->fingerprint = NULL;
    record_save(call, &zone_table, state);
}
