#include "common/registry/operations/delegation.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/dependant.h"
#include "common/registry/objects/host.h"
#include "common/registry/operations/cluster_request.h"
#include "common/registry/operations/domain_statuses.h"
#include "common/registry/operations/glue.h"
#include "common/registry/operations/transfer.h"

/* A host within the domain needs glue. Any other is known if it is added, or already in use. */
static const char *entry_for(struct call *call, const struct domain *domain,
                             const struct cluster *old, const char *name)
{
    for (size_t i = 0; old && i < old->entries.count; i++)
        if (text_equal(cluster_entry_name(call->arena, old->entries.items[i]), name))
            return old->entries.items[i];
    const struct host *host = host_load(call, name);
    bool known;
    if (name_within(name, domain->name))
        known = host && host->addresses.count > 0;
    else
        known = host || dependant_zone_of_host(call, name);
    if (!known && host && !host->automatic)
        call_refuse(call, RESULT_NO_HOST, "the name server %s has no address", name);
    else if (!known)
        call_refuse(call, RESULT_NO_HOST, "the name server %s is not registered", name);
    return name;
}

bool delegation_use_entries(struct call *call, struct domain *domain, struct cluster *old,
                            struct list entries)
{
    if (entries.count == 0) {
        domain->cluster = 0;
    } else if (old && old->automatic && !cluster_other_user(call, old->id, domain->name)) {
        old->entries = entries;
        cluster_save(call, old, EVENT_UPDATE, NULL);
    } else {
        domain->cluster = cluster_add_for_domain(
            call, (struct cluster){
                      .registrar = domain->registrar, .entries = entries, .automatic = true});
    }
    return call_ok(call);
}

/* glue_attach checks the others, against the addresses that their hosts have already. */
static struct list entries_outside(struct arena *arena, const struct domain *domain,
                                   const struct list *entries)
{
    struct list outside = {0};
    for (size_t i = 0; i < entries->count; i++)
        if (!name_within(cluster_entry_name(arena, entries->items[i]), domain->name))
            list_add(arena, &outside, entries->items[i]);
    return outside;
}

bool delegation_set_entries(struct call *call, struct domain *domain, const struct list *entries)
{
    struct cluster *old = cluster_of(call, domain);
    struct list outside = entries_outside(call->arena, domain, entries);
    if ((entries->count && !cluster_request_check_entries(call, entries)) ||
        !glue_check_entries(call, &outside, old ? &old->entries : NULL) ||
        !glue_attach(call, domain, entries))
        return false;
    if (old ? list_same(&old->entries, entries) : entries->count == 0)
        return false;
    return delegation_use_entries(call, domain, old, *entries);
}

bool delegation_set(struct call *call, struct domain *domain, const struct list *names)
{
    struct cluster *old = cluster_of(call, domain);
    struct list entries = {0};
    if (names->count && !cluster_request_check_entries(call, names))
        return false;
    for (size_t i = 0; i < names->count; i++)
        list_add(call->arena, &entries, entry_for(call, domain, old, names->items[i]));
    return call_ok(call) && delegation_use_entries(call, domain, old, entries);
}

bool delegation_edit(struct call *call, const char *name, const struct edits *name_servers,
                     const struct edits *statuses, const struct status_name *names)
{
    struct domain *domain = domain_find_own(call, name);
    struct status_change change = {0};
    if (!domain || !domain_statuses_read(call, domain, statuses, names, &change))
        return false;
    /*
     * Statuses are cleared first and set last, so that neither binds the name servers of this edit.
     */
    domain_statuses_clear(domain, change.cleared);
    if (!domain_permits(call, domain,
                        name_servers->count ? OPERATION_UPDATE : OPERATION_SET_OWN_STATUSES))
        return false;
    struct list details = {0};
    if (name_servers->count) {
        struct list hosts = cluster_names_of(call, domain);
        if (!edit_apply(call, name_servers, &hosts) || !delegation_set(call, domain, &hosts))
            return false;
        edit_describe(call->arena, &details, "name servers", hosts);
    }
    domain_statuses_set(domain, change.set);
    if (statuses->count)
        edit_describe(call->arena, &details, "status", domain_statuses_words(call, domain, names));
    if (details.count == 0)
        return true;
    struct event *event =
        domain_start_event(call, domain, EVENT_UPDATE, list_join(call->arena, &details, "; "));
    if (change.set & BAN_CLIENT_TRANSFER)
        transfer_end_by_lock(call, domain, event);
    return domain_save_event(call, domain, event);
}
