#include "common/registry/operations/transfer_all.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/call/value.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/contact.h"
#include "common/registry/objects/host.h"
#include "common/registry/objects/message.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/cluster_request.h"
#include "common/registry/operations/domain_contacts.h"
#include "common/registry/operations/transfer.h"
#include "common/registry/operations/transfer_contact.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

bool transfer_all_check(struct call *call, const char *losing, const char *gaining)
{
    if (!actor_require_operator(call) || !registrar_find(call, losing) ||
        !registrar_find(call, gaining))
        return false;
    return !text_equal(losing, gaining) ||
           call_refuse(call, RESULT_INVALID, "the domains of %s belong to %s already", losing,
                       gaining);
}

static const char *from_registrar(struct call *call, const char *losing)
{
    return text_join(call->arena, "from registrar ", losing);
}

/* Between two runs, either registrar may have changed its cluster. */
static bool has_cluster_copy(struct call *call, const struct cluster *cluster, const char *gaining)
{
    const struct cluster *copy = cluster->copied_to ? cluster_load(call, cluster->copied_to) : NULL;
    return copy && !copy->deleted && text_equal(copy->registrar, gaining) &&
           list_same(&copy->entries, &cluster->entries);
}

static void hand_over_cluster(struct call *call, struct cluster *cluster, const char *gaining)
{
    const char *detail = from_registrar(call, cluster->registrar);
    cluster->registrar = gaining;
    cluster->copied_to = 0;
    cluster_save(call, cluster, EVENT_TRANSFER, detail);
}

static void take_cluster_along(struct call *call, struct domain *domain, const char *gaining)
{
    struct cluster *cluster = cluster_of(call, domain);
    if (!cluster)
        return;
    if (has_cluster_copy(call, cluster, gaining)) {
        domain->cluster = cluster->copied_to;
    } else if (!cluster_other_user(call, cluster->id, domain->name)) {
        hand_over_cluster(call, cluster, gaining);
    } else {
        struct cluster copy = {
            .registrar = gaining, .entries = cluster->entries, .automatic = cluster->automatic};
        domain->cluster = cluster->copied_to = cluster_add_for_domain(call, copy);
        record_save(call, &cluster_table, cluster);
    }
}

/* Between two runs, either registrar may have changed its contact, or used the copy's id anew. */
static bool has_contact_copy(struct call *call, const struct contact *contact, const char *gaining)
{
    const struct contact *copy = contact->copied_to ? contact_load(call, contact->copied_to) : NULL;
    return copy && copy->original && !copy->updated && text_equal(copy->registrar, gaining) &&
           contact->record.last_event < copy->record.last_event;
}

static void take_contact_along(struct call *call, struct domain *domain, const char *id,
                               const char *gaining)
{
    struct contact *contact = contact_find(call, id);
    if (!contact || !transfer_contact_drop_pending(call, contact))
        return;
    if (has_contact_copy(call, contact, gaining)) {
        domain_contacts_replace(domain, id, contact->copied_to);
    } else if (page_read(call, domains_of_contact(call->arena, id), NULL, 2).count == 1) {
        transfer_contact_with_domain(call, contact, gaining);
    } else if ((contact->copied_to = domain_contacts_copy_one(call, id, gaining))) {
        domain_contacts_replace(domain, id, contact->copied_to);
        record_save(call, &contact_table, contact);
    }
}

static void move_domain(struct call *call, const char *name, const char *gaining)
{
    struct domain *domain = domain_find(call, name);
    if (!domain)
        return;
    take_cluster_along(call, domain, gaining);
    struct list contacts = domain_contact_ids(call->arena, domain);
    for (size_t i = 0; i < contacts.count; i++)
        take_contact_along(call, domain, contacts.items[i], gaining);
    if (call_ok(call))
        transfer_without_copies(call, domain, gaining);
}

static void move_host(struct call *call, const char *name, const char *gaining)
{
    struct host *host = host_load(call, name);
    if (!host)
        return;
    const char *detail = from_registrar(call, host->registrar);
    host->registrar = gaining;
    host->bans &= ~(int64_t)BANS_OF_CLIENT;
    host_save(call, host, EVENT_TRANSFER, detail);
}

/* This and the next leave one that is in use: a domain was registered during the move. */
static void move_contact(struct call *call, const char *id, const char *gaining)
{
    struct contact *contact = contact_find(call, id);
    if (!contact || !contact->unused_since)
        return;
    if (!has_contact_copy(call, contact, gaining))
        transfer_contact_with_domain(call, contact, gaining);
    else if (transfer_contact_drop_pending(call, contact))
        contact_remove(call, contact, EVENT_RELEASE);
}

static void move_cluster(struct call *call, const char *id, const char *gaining)
{
    struct cluster *cluster = cluster_find(call, value_parse_cluster_id(call, id));
    if (!cluster || cluster->in_use)
        return;
    if (has_cluster_copy(call, cluster, gaining))
        cluster_request_delete(call, cluster->id);
    else
        hand_over_cluster(call, cluster, gaining);
}

void transfer_all_move(struct call *call, enum holding_kind kind, const char *id,
                       const char *gaining)
{
    if (!actor_require_operator(call))
        return;
    if (kind == HOLDING_DOMAINS)
        move_domain(call, id, gaining);
    else if (kind == HOLDING_HOSTS)
        move_host(call, id, gaining);
    else if (kind == HOLDING_CONTACTS)
        move_contact(call, id, gaining);
    else if (kind == HOLDING_CLUSTERS)
        move_cluster(call, id, gaining);
}

void transfer_all_tell(struct call *call, const char *losing, const char *gaining,
                       const char *progress)
{
    const char *text = arena_format(
        call->arena, "TRANSFER ALL DOMAINS (from registrar %s to registrar %s, %s) by operator: %s",
        losing, gaining, progress, call->operator_reason);
    message_send_text(call, losing, OBJECT_REGISTRAR, losing, text);
    message_send_text(call, gaining, OBJECT_REGISTRAR, gaining, text);
}
