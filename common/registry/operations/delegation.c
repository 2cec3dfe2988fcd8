#include "common/registry/operations/delegation.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/operations/glue.h"

#define REGISTRAR_HOLD "REGISTRAR-HOLD"
#define REGISTRAR_LOCK "REGISTRAR-LOCK"

const char *const delegation_status_words[] = {"REGISTRY-LOCK",
                                               "REGISTRY-HOLD",
                                               REGISTRAR_HOLD,
                                               REGISTRAR_LOCK,
                                               "REGISTRY-DELETE-NOTIFY",
                                               "ACTIVE",
                                               NULL};

struct list delegation_statuses(struct arena *arena, const struct domain *domain)
{
    struct list statuses = {0};
    const bool has[] = {domain->registry_lock,
                        domain->registry_hold || domain->stage >= STAGE_LAPSED, domain->inactive,
                        domain->registrar_lock, domain->stage == STAGE_DELETE_NOTIFY};
    for (size_t i = 0; i < COUNT(has); i++)
        if (has[i])
            list_add(arena, &statuses, delegation_status_words[i]);
    if (statuses.count == 0)
        list_add(arena, &statuses, delegation_status_words[COUNT(has)]);
    return statuses;
}

/* A name that a delegation already uses is known too: clusters name hosts without making them. */
static const char *entry_for(struct call *call, const struct domain *domain,
                             const struct cluster *old, const char *name)
{
    for (size_t i = 0; old && i < old->entries.count; i++)
        if (text_equal(cluster_entry_name(call->arena, old->entries.items[i]), name))
            return old->entries.items[i];
    const struct host *host = glue_load_host(call, name);
    bool known = name_within(name, domain->name) ? host && host->addresses.count
                                                 : host || glue_dependant_of_host(call, name);
    if (!known)
        call_refuse(call, RESULT_NO_HOST, "the name server %s is not registered", name);
    return name;
}

bool delegation_set(struct call *call, struct domain *domain, const struct list *names)
{
    struct cluster *old = cluster_of(call, domain);
    struct list entries = {0};
    if (names->count && !cluster_check_entries(call, names))
        return false;
    for (size_t i = 0; i < names->count; i++)
        list_add(call->arena, &entries, entry_for(call, domain, old, names->items[i]));
    if (!call_ok(call))
        return false;
    if (entries.count == 0) {
        domain->cluster = 0;
    } else if (old && old->automatic && !cluster_other_user(call, old->id, domain->name)) {
        old->entries = entries;
        record_save(call, &cluster_table, old);
    } else {
        domain->cluster = cluster_add(call, (struct cluster){.registrar = domain->registrar,
                                                             .entries = entries,
                                                             .in_use = true,
                                                             .automatic = true});
    }
    return true;
}

static bool is_settable(struct call *call, const char *status)
{
    return !status || text_equal(status, REGISTRAR_HOLD) || text_equal(status, REGISTRAR_LOCK) ||
           call_refuse(call, RESULT_NOT_SETTABLE, "only the registry sets and clears %s", status);
}

static bool edit_statuses(struct call *call, struct domain *domain, const struct edits *edits)
{
    struct list statuses = delegation_statuses(call->arena, domain);
    for (size_t i = 0; i < edits->count; i++)
        if (!is_settable(call, edits->items[i].from) || !is_settable(call, edits->items[i].to))
            return false;
    if (!edit_apply(call, edits, &statuses))
        return false;
    domain->inactive = list_has(&statuses, REGISTRAR_HOLD);
    domain->registrar_lock = list_has(&statuses, REGISTRAR_LOCK);
    return true;
}

static const char *describe(struct call *call, const char *what, const struct list *values)
{
    return text_join(call->arena, what, " to ",
                     values->count ? list_join(call->arena, values, " ") : "none");
}

bool delegation_edit(struct call *call, const char *name, const struct edits *name_servers,
                     const struct edits *statuses)
{
    struct domain *domain = domain_find_own(call, name);
    if (!domain)
        return false;
    struct domain binding = *domain;
    if (!edit_statuses(call, domain, statuses))
        return false;
    /* The registrar's own lock and hold bind the name servers, unless this edit lifts them. */
    binding.inactive &= name_servers->count && domain->inactive;
    binding.registrar_lock &= name_servers->count && domain->registrar_lock;
    struct list names = cluster_names_of(call, domain), changes = {0};
    if (!domain_may_change(call, &binding) || !edit_apply(call, name_servers, &names) ||
        (name_servers->count && !delegation_set(call, domain, &names)))
        return false;
    struct list now = delegation_statuses(call->arena, domain);
    if (name_servers->count)
        list_add(call->arena, &changes, describe(call, "name servers", &names));
    if (statuses->count)
        list_add(call->arena, &changes, describe(call, "status", &now));
    return changes.count == 0 ||
           domain_save(call, domain,
                       text_join(call->arena, "MODIFY DOMAIN (",
                                 list_join(call->arena, &changes, "; "), ")"));
}
