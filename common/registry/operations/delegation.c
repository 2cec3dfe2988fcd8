#include "common/registry/operations/delegation.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/dependant.h"
#include "common/registry/objects/host.h"
#include "common/registry/operations/cluster_request.h"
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
    if (!known)
        call_refuse(call, RESULT_NO_HOST, "the name server %s is not registered", name);
    return name;
}

/* A cluster that a registrar has made, or that other domains share, is left as it is. */
static bool use_entries(struct call *call, struct domain *domain, struct cluster *old,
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
    return use_entries(call, domain, old, *entries);
}

bool delegation_set(struct call *call, struct domain *domain, const struct list *names)
{
    struct cluster *old = cluster_of(call, domain);
    struct list entries = {0};
    if (names->count && !cluster_request_check_entries(call, names))
        return false;
    for (size_t i = 0; i < names->count; i++)
        list_add(call->arena, &entries, entry_for(call, domain, old, names->items[i]));
    return call_ok(call) && use_entries(call, domain, old, entries);
}

struct status_change {
    unsigned cleared, set;
};

static bool check_settable(struct call *call, const char *word, const struct status_name *names)
{
    if (!word)
        return true;
    for (const struct status_name *name = names; name->word; name++)
        if (text_equal(name->word, word) && name->sets)
            return true;
    return call_refuse(call, RESULT_NOT_SETTABLE, "only the registry sets and clears %s", word);
}

static struct list words_of(struct call *call, const struct domain *domain,
                            const struct status_name *names)
{
    return status_rename(call->arena, status_of_domain(call, domain, true), names);
}

static bool read_status_edits(struct call *call, const struct domain *domain,
                              const struct edits *edits, const struct status_name *names,
                              struct status_change *change)
{
    struct list before = words_of(call, domain, names), after = before;
    for (size_t i = 0; i < edits->count; i++)
        if (!check_settable(call, edits->items[i].from, names) ||
            !check_settable(call, edits->items[i].to, names))
            return false;
    if (!edit_apply(call, edits, &after))
        return false;
    for (const struct status_name *name = names; name->word; name++) {
        if (list_has(&before, name->word) && !list_has(&after, name->word))
            change->cleared |= name->sets;
        if (!list_has(&before, name->word) && list_has(&after, name->word))
            change->set |= name->sets;
    }
    return true;
}

static void clear_statuses(struct domain *domain, unsigned statuses)
{
    domain->bans &= ~(int64_t)(statuses & BANS_OF_CLIENT);
    if (statuses & STATUS_CLIENT_HOLD)
        domain->inactive = false;
}

static void set_statuses(struct domain *domain, unsigned statuses)
{
    domain->bans |= statuses & BANS_OF_CLIENT;
    if (statuses & STATUS_CLIENT_HOLD)
        domain->inactive = true;
}

static void add_detail(struct call *call, struct list *details, const char *what,
                       struct list values)
{
    list_add(call->arena, details,
             text_join(call->arena, what, " to ",
                       values.count ? list_join(call->arena, &values, " ") : "none"));
}

bool delegation_edit(struct call *call, const char *name, const struct edits *name_servers,
                     const struct edits *statuses, const struct status_name *names)
{
    struct domain *domain = domain_find_own(call, name);
    struct status_change change = {0};
    if (!domain || !read_status_edits(call, domain, statuses, names, &change))
        return false;
    /*
     * Statuses are cleared first and set last, so that neither binds the name servers of this edit.
     */
    clear_statuses(domain, change.cleared);
    if (!domain_permits(call, domain,
                        name_servers->count ? OPERATION_UPDATE : OPERATION_SET_OWN_STATUSES))
        return false;
    struct list details = {0};
    if (name_servers->count) {
        struct list hosts = cluster_names_of(call, domain);
        if (!edit_apply(call, name_servers, &hosts) || !delegation_set(call, domain, &hosts))
            return false;
        add_detail(call, &details, "name servers", hosts);
    }
    set_statuses(domain, change.set);
    if (statuses->count)
        add_detail(call, &details, "status", words_of(call, domain, names));
    if (details.count == 0)
        return true;
    struct event *event =
        domain_start_event(call, domain, EVENT_UPDATE, list_join(call->arena, &details, "; "));
    if (change.set & BAN_CLIENT_TRANSFER)
        transfer_end_by_lock(call, domain, event);
    return domain_save_event(call, domain, event);
}
