#include "common/registry/objects/domain.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/history.h"

struct domain *domain_load(struct call *call, const char *name)
{
    struct domain *domain = record_load(call, &domain_table, name_to_key(call->arena, name));
    if (!domain)
        return NULL;
    domain->stored_cluster = domain->cluster;
    domain->stored_registrar = domain->registrar;
    /* Deleting a cluster does not visit its inactive domains, of which there may be very many. */
    if (domain->cluster && !domain_needs_cluster(domain)) {
        const struct cluster *cluster = cluster_of(call, domain);
        if (cluster && cluster->deleted)
            domain->cluster = 0;
    }
    return domain;
}

struct domain *domain_load_enclosing(struct call *call, const char *name)
{
    struct domain *domain = NULL;
    for (; !domain && *name && config_zone_of(call->config, name_parent(name));
         name = name_parent(name))
        domain = domain_load(call, name);
    return domain;
}

struct domain *domain_find(struct call *call, const char *name)
{
    struct domain *domain = domain_load(call, name);
    if (!domain)
        call_refuse(call, RESULT_NO_DOMAIN, "%s is not registered", name);
    return call_ok(call) ? domain : NULL;
}

struct domain *domain_find_own(struct call *call, const char *name)
{
    struct domain *domain = domain_find(call, name);
    if (!domain || registrar_may_act_for(call, domain->registrar))
        return domain;
    call_refuse(call, RESULT_DENIED, "%s belongs to another registrar", name);
    return NULL;
}

struct domain *domain_find_changeable(struct call *call, const char *name)
{
    struct domain *domain = domain_find_own(call, name);
    return domain && domain_may_change(call, domain) ? domain : NULL;
}

/* ": REASON" for the domain's sponsor, and nothing for anyone else. */
static const char *reason_for_caller(struct call *call, const struct domain *domain,
                                     const char *reason)
{
    if (!registrar_may_act_for(call, domain->registrar))
        return "";
    return text_join(call->arena, ": ", reason);
}

static bool guard(struct call *call, const struct domain *domain, enum result locked,
                  enum result held)
{
    const char *name = domain->name;
    if (!call->caller)
        return true;
    if (domain->registry_hold)
        return call_refuse(call, held, "%s is on hold by the registry%s", name,
                           reason_for_caller(call, domain, domain->registry_hold));
    if (domain->registry_lock)
        return call_refuse(call, locked, "%s is locked by the registry%s", name,
                           reason_for_caller(call, domain, domain->registry_lock));
    if (domain->stage == STAGE_REDEMPTION)
        return call_refuse(call, locked, "%s is in its redemption period, and can only be restored",
                           name);
    if (domain->registrar_lock)
        return call_refuse(call, locked, "%s is locked by its registrar (REGISTRAR-LOCK in RRP)",
                           name);
    if (domain->stage == STAGE_LAPSED && call->strict)
        return call_refuse(call, held, "%s has lapsed, and must be renewed first", name);
    if (domain->inactive && call->strict)
        return call_refuse(call, held, "%s is on hold by its registrar", name);
    return true;
}

bool domain_is_settled(struct call *call, const struct domain *domain)
{
    return !call->strict || !domain->transfer_to ||
           call_refuse(call, RESULT_TRANSFER_PENDING, "a transfer of %s is pending", domain->name);
}

bool domain_may_change(struct call *call, const struct domain *domain)
{
    return guard(call, domain, RESULT_LOCKED, RESULT_HELD) && domain_is_settled(call, domain);
}

bool domain_may_change_hosts(struct call *call, const struct domain *domain)
{
    return guard(call, domain, RESULT_PARENT_LOCKED, RESULT_PARENT_LOCKED);
}

void domain_set_expiry(struct domain *domain, int64_t date)
{
    if (date > domain->expires &&
        (!domain->first_renewed_from || domain->expires < domain->first_renewed_from))
        domain->first_renewed_from = domain->expires;
    domain->expires = date;
}

int64_t domain_deadline(const struct domain *domain)
{
    return domain->stage_ends ? domain->stage_ends : domain->expires;
}

bool domain_is_locked(const struct domain *domain)
{
    return domain->registry_hold || domain->registry_lock || domain->registrar_lock;
}

/* Version 1.0.0 kept a locked domain's transfer, though it could not be approved. */
bool domain_has_pending_transfer(const struct domain *domain)
{
    return domain->transfer_to && !domain_is_locked(domain);
}

bool domain_needs_cluster(const struct domain *domain)
{
    return !domain->inactive && domain->stage != STAGE_REDEMPTION;
}

bool domain_is_published(const struct domain *domain)
{
    return !domain->inactive && !domain->registry_hold && domain->stage < STAGE_LAPSED;
}

const char *domain_effective_status(const struct domain *domain)
{
    return config_status_words[!domain_is_published(domain)];
}

struct list domain_conditions(struct arena *arena, const struct domain *domain)
{
    struct list list = {0};
    if (domain->registry_hold)
        list_add(arena, &list, text_join(arena, "registry-hold ", domain->registry_hold));
    if (domain->registry_lock)
        list_add(arena, &list, text_join(arena, "registry-lock ", domain->registry_lock));
    if (domain->registrar_lock)
        list_add(arena, &list, "registrar-lock");
    if (domain->stage_ends)
        list_add(arena, &list,
                 text_join(arena, stage_words[domain->stage], " until ",
                           date_format_time(arena, domain->stage_ends)));
    else if (domain->stage != STAGE_REGISTERED)
        list_add(arena, &list, stage_words[domain->stage]);
    if (domain_has_pending_transfer(domain))
        list_add(arena, &list, text_join(arena, "pending-transfer to ", domain->transfer_to));
    return list;
}

static void tell(struct call *call, const char *sponsor, const char *name, const char *what)
{
    if (!call->caller || !text_equal(call->caller->id, sponsor))
        history_notify_sponsor(call, sponsor, name, what);
}

static bool finish_change(struct call *call, struct domain *domain, const char *what)
{
    /* A new domain was nobody's, so there is nobody to tell. */
    if (domain->stored_registrar)
        tell(call, domain->stored_registrar, domain->name, what);
    if (domain->stored_registrar && !text_equal(domain->registrar, domain->stored_registrar))
        tell(call, domain->registrar, domain->name, what);
    if (domain->cluster && domain->cluster != domain->stored_cluster)
        cluster_note_user(call, domain);
    if (domain->stored_cluster && domain->cluster != domain->stored_cluster)
        cluster_note_leaver(call, domain->stored_cluster);
    domain->stored_cluster = domain->cluster;
    domain->stored_registrar = domain->registrar;
    return call_ok(call);
}

void domain_note_change(struct call *call, struct domain *domain, const char *what)
{
    if (domain->record.stored) {
        domain->updated = call->now;
        domain->updated_by = registrar_acting(call);
    }
    history_add(call, domain, what);
    record_save(call, &domain_table, domain);
}

bool domain_save(struct call *call, struct domain *domain, const char *what)
{
    domain_note_change(call, domain, what);
    return finish_change(call, domain, what);
}

bool domain_remove(struct call *call, struct domain *domain, const char *what)
{
    history_add(call, domain, what);
    record_delete(call, &domain_table, domain);
    domain->cluster = 0;
    return finish_change(call, domain, what);
}
