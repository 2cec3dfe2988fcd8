#include "common/registry/operations/import.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/host.h"
#include "common/registry/objects/poll_queue.h"
#include "common/registry/operations/availability.h"
#include "common/registry/operations/dnssec.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/registration.h"

const char *import_cluster_names(struct call *call, const struct cluster *cluster)
{
    return cluster->deleted || cluster->automatic ? NULL
                                                  : list_join(call->arena, &cluster->entries, " ");
}

static int64_t share_cluster(struct call *call, const char *registrar, struct import_set *set)
{
    const struct cluster *cluster = set->cluster ? cluster_load(call, set->cluster) : NULL;
    if (!cluster || !text_equal(cluster->registrar, registrar) ||
        !text_equal(import_cluster_names(call, cluster), set->names))
        set->cluster = cluster_add_for_domain(
            call, (struct cluster){.registrar = registrar,
                                   .entries = list_split(call->arena, set->names, " ")});
    return set->cluster;
}

static void set_hosts(struct call *call, const struct domain *domain,
                      const struct import_delegation *delegation)
{
    for (size_t i = 0; i < delegation->host_count; i++)
        glue_set_host(call, domain, &delegation->hosts[i], false);
}

static bool is_in_bulk(const struct import_terms *terms)
{
    return terms->count > IMPORT_MESSAGE_LIMIT;
}

void import_announce(struct call *call, const struct import_terms *terms, const char *zone)
{
    if (is_in_bulk(terms) && !terms->dry_run)
        poll_queue_tell_text(call, terms->registrar,
                             arena_format(call->arena,
                                          "IMPORT (up to %zu domains in the zone %s, which "
                                          "have no messages of their own) by operator",
                                          terms->count, name_show(zone)));
}

static void add(struct call *call, const struct import_terms *terms,
                const struct import_delegation *delegation)
{
    const char *registrar = terms->registrar;
    if (is_in_bulk(terms))
        call->rules |= RULE_IMPORT_IN_BULK;
    struct domain *domain = registration_start(call, delegation->name, registrar);
    domain->paid_until = domain->expires;
    domain->ds = delegation->ds;
    set_hosts(call, domain, delegation);
    domain->cluster = share_cluster(call, registrar, delegation->set);
    domain_save(call, domain, EVENT_IMPORT, NULL);
}

/* How a registered domain differs from its delegation. */
struct comparison {
    struct list differences; /* each in words */
    bool name_servers_differ;
    bool changes_locked_host;
};

static const char *show(struct arena *arena, const struct list *values)
{
    return values->count ? list_join(arena, values, ", ") : "none";
}

/* Adds a difference to the comparison if the two lists differ. Returns whether they do. */
static bool compare_values(struct arena *arena, struct comparison *comparison, const char *what,
                           const struct list *ours, const struct list *theirs)
{
    if (list_same(ours, theirs))
        return false;
    list_add(arena, &comparison->differences,
             text_join(arena, what, " from ", show(arena, ours), " to ", show(arena, theirs)));
    return true;
}

static struct comparison compare(struct call *call, const struct domain *domain,
                                 const struct import_delegation *delegation)
{
    struct arena *arena = call->arena;
    struct comparison comparison = {0};
    struct list ours = cluster_names_of(call, domain);
    struct list theirs = list_split(arena, delegation->set->names, " ");
    comparison.name_servers_differ = compare_values(arena, &comparison, "NS", &ours, &theirs);
    compare_values(arena, &comparison, "DS", &domain->ds, &delegation->ds);
    for (size_t i = 0; i < delegation->host_count; i++) {
        const struct name_server *server = &delegation->hosts[i];
        const struct host *host = host_load(call, server->name);
        struct list addresses = host ? host->addresses : (struct list){0};
        if (compare_values(arena, &comparison, text_join(arena, "the glue of ", server->name),
                           &addresses, &server->addresses) &&
            host && host->lock)
            comparison.changes_locked_host = true;
    }
    return comparison;
}

/*
 * Why the domain is not updated, or NULL. Among many domains, the operator must not override a lock
 * unawares.
 */
static const char *find_obstacle(struct call *call, const struct domain *domain,
                                 const struct import_delegation *delegation,
                                 const struct comparison *comparison)
{
    if (delegation->incomplete)
        return "one of its records was skipped";
    if (domain->stage == STAGE_REDEMPTION)
        return "it is in its redemption period";
    if (status_applies(call, domain, STATUSES_OF_LOCKS))
        return "it is locked or on hold";
    return comparison->changes_locked_host ? "one of its hosts is locked" : NULL;
}

static enum import_outcome import_again(struct call *call, const struct import_terms *terms,
                                        struct domain *domain,
                                        const struct import_delegation *delegation,
                                        const char **detail)
{
    struct arena *arena = call->arena;
    struct comparison comparison = compare(call, domain, delegation);
    if (comparison.differences.count == 0)
        return IMPORT_PRESENT;
    const char *changes = list_join(arena, &comparison.differences, "; ");
    const char *obstacle =
        terms->update ? find_obstacle(call, domain, delegation, &comparison) : NULL;
    *detail = text_join(arena, domain->name, ": ", changes);
    if (obstacle)
        *detail = text_join(arena, *detail, "; not updated, because ", obstacle);
    if (!terms->update || obstacle)
        return IMPORT_DIFFERENT;
    if (terms->dry_run)
        return IMPORT_UPDATED;
    dnssec_store(arena, domain, &delegation->ds);
    set_hosts(call, domain, delegation);
    if (comparison.name_servers_differ)
        domain->cluster = share_cluster(call, terms->registrar, delegation->set);
    domain_save(call, domain, EVENT_IMPORT_AGAIN, changes);
    return IMPORT_UPDATED;
}

enum import_outcome import_delegation(struct call *call, const struct import_terms *terms,
                                      const struct import_delegation *delegation,
                                      const char **detail)
{
    if (!actor_require_operator(call) || !call_ok(call))
        return IMPORT_SKIPPED;
    if (availability_check_place(call, delegation->name)) {
        if (!terms->dry_run)
            add(call, terms, delegation);
        return IMPORT_ADDED;
    }
    if (call_is_temporary(call->result))
        return IMPORT_SKIPPED;
    *detail = call_withdraw_refusal(call);
    struct domain *domain = domain_load(call, delegation->name);
    if (!domain || !text_equal(domain->registrar, terms->registrar))
        return IMPORT_SKIPPED;
    return import_again(call, terms, domain, delegation, detail);
}
