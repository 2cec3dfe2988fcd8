#include "common/registry/objects/domain.h"

#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/event.h"
#include "common/registry/objects/host.h"
#include "common/registry/objects/message.h"
#include "common/registry/schema/record.h"

static void note_stored(struct arena *arena, struct domain *domain)
{
    domain->stored_cluster = domain->cluster;
    domain->stored_registrar = domain->registrar;
    domain->stored_contacts = domain_contact_ids(arena, domain);
}

struct domain *domain_load(struct call *call, const char *name)
{
    struct domain *domain = record_load(call, &domain_table, domain_key(call->arena, name));
    if (!domain)
        return NULL;
    note_stored(call->arena, domain);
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
    if (!domain || actor_speaks_for(call, domain->registrar))
        return domain;
    call_refuse(call, RESULT_DENIED, "%s belongs to another registrar", name);
    return NULL;
}

struct domain *domain_find_for(struct call *call, const char *name, enum operation operation)
{
    struct domain *domain = domain_find_own(call, name);
    return domain && domain_permits(call, domain, operation) ? domain : NULL;
}

void domain_set_expiry(struct domain *domain, int64_t date)
{
    if (date > domain->expires &&
        (!domain->first_renewed_from || domain->expires < domain->first_renewed_from))
        domain->first_renewed_from = domain->expires;
    domain->expires = date;
}

int64_t domain_term(const struct call *call, const struct domain *domain)
{
    return domain->term ? domain->term : call->config->default_period;
}

bool domain_is_published(struct call *call, const struct domain *domain)
{
    return !status_applies(call, domain, STATUSES_UNPUBLISHED);
}

void domain_take_in_update(struct domain *domain, const struct cluster *cluster)
{
    /* The times alone cannot order two changes within one second. */
    if (cluster->record.last_event > domain->record.last_event &&
        cluster->updated >= domain->updated && cluster->updated >= domain->created) {
        domain->updated = cluster->updated;
        domain->updated_by = cluster->updated_by;
    }
}

struct event *domain_start_event(struct call *call, const struct domain *domain,
                                 enum event_operation operation, const char *detail)
{
    return event_start(call, OBJECT_DOMAIN, domain->name, operation, detail);
}

static void tell_sponsors(struct call *call, const struct domain *domain, const struct event *event)
{
    /* A new domain was nobody's, so only a sponsor that an agent has acted for is told. */
    if (!domain->stored_registrar && !call->actor.agent)
        return;
    if (call->rules & RULE_CHANGES_IN_BULK)
        return;
    message_tell_sponsor(call, domain->stored_registrar, event);
    if (!text_equal(domain->registrar, domain->stored_registrar))
        message_tell_sponsor(call, domain->registrar, event);
}

static void mark_cluster(struct call *call, const struct domain *domain)
{
    if (domain->cluster == domain->stored_cluster)
        return;
    if (domain->cluster)
        cluster_note_user(call, domain->cluster);
    if (domain->stored_cluster)
        cluster_note_leaver(call, domain->stored_cluster);
}

static void mark_contacts(struct call *call, const struct domain *domain)
{
    struct list ids = domain_contact_ids(call->arena, domain);
    for (size_t i = 0; i < ids.count; i++)
        if (!list_has(&domain->stored_contacts, ids.items[i]))
            contact_note_user(call, ids.items[i]);
    for (size_t i = 0; i < domain->stored_contacts.count; i++)
        if (!list_has(&ids, domain->stored_contacts.items[i]))
            contact_note_leaver(call, domain->stored_contacts.items[i]);
}

static bool finish_change(struct call *call, struct domain *domain, const struct event *event)
{
    tell_sponsors(call, domain, event);
    mark_cluster(call, domain);
    mark_contacts(call, domain);
    note_stored(call->arena, domain);
    return call_ok(call);
}

bool domain_save_event(struct call *call, struct domain *domain, struct event *event)
{
    if (domain->record.stored) {
        domain->updated = call->now;
        domain->updated_by = actor_name(call);
    }
    domain->assumed = 0;
    return domain_save_as_given(call, domain, event);
}

bool domain_save_as_given(struct call *call, struct domain *domain, struct event *event)
{
    if (!domain->roid)
        domain->roid = roid_make(call->arena, OBJECT_DOMAIN, event->number);
    event_save_object(call, event, domain);
    /* The hosts' bans were the last sponsor's choices, and the next may have no way to lift them.
     */
    if (domain->stored_registrar && !text_equal(domain->stored_registrar, domain->registrar))
        host_clear_bans_within(call, domain->name);
    return finish_change(call, domain, event);
}

bool domain_save(struct call *call, struct domain *domain, enum event_operation operation,
                 const char *detail)
{
    return domain_save_event(call, domain, domain_start_event(call, domain, operation, detail));
}

bool domain_remove(struct call *call, struct domain *domain, struct event *event)
{
    event_delete_object(call, event, domain);
    domain->cluster = 0;
    for (size_t role = 0; role < CONTACT_ROLES; role++)
        domain->contacts[role] = (struct list){0};
    return finish_change(call, domain, event);
}
