#include "common/registry/operations/domain_change.h"

#include "common/base/text.h"
#include "common/registry/operations/domain_contacts.h"
#include "common/registry/operations/domain_statuses.h"
#include "common/registry/operations/secret_edit.h"
#include "common/registry/operations/transfer.h"

static const struct status_name client_statuses[] = {
    {"clientDeleteProhibited", BAN_CLIENT_DELETE, BAN_CLIENT_DELETE},
    {"clientHold", STATUS_CLIENT_HOLD, STATUS_CLIENT_HOLD},
    {"clientRenewProhibited", BAN_CLIENT_RENEW, BAN_CLIENT_RENEW},
    {"clientTransferProhibited", BAN_CLIENT_TRANSFER, BAN_CLIENT_TRANSFER},
    {"clientUpdateProhibited", BAN_CLIENT_UPDATE, BAN_CLIENT_UPDATE},
    {0},
};

static bool edit_role(struct call *call, const struct domain *domain, enum contact_role role,
                      const struct edits *edits, struct list *ids)
{
    return domain_contacts_check_count(call, domain, role, edit_count_after(edits, ids)) &&
           edit_apply_in(
               call, edits, ids,
               text_join(call->arena, "the domain's ", contact_role_words[role], " contacts"));
}

/* The details name no contact, since a later sponsor reads them too. */
static bool change_contacts(struct call *call, struct domain *domain,
                            const struct domain_change *change, struct list *details)
{
    struct contact_choice choice = {0};
    for (enum contact_role role = 0; role < CONTACT_ROLES; role++) {
        struct list *ids = &choice.ids[role];
        if (role == ROLE_REGISTRANT && change->registrant) {
            if (*change->registrant)
                list_add(call->arena, ids, change->registrant);
        } else {
            *ids = domain->contacts[role];
            if (!edit_role(call, domain, role, &change->contacts[role], ids))
                return false;
        }
        choice.given[role] = !list_same(ids, &domain->contacts[role]);
        if (choice.given[role])
            list_add(call->arena, details,
                     text_join(call->arena, contact_role_words[role], " contact"));
    }
    return domain_contacts_choose(call, domain, &choice);
}

bool domain_change_apply(struct call *call, struct domain *domain,
                         const struct domain_change *change, struct list *details)
{
    return name_server_change_apply(call, domain, &change->name_servers, details) &&
           change_contacts(call, domain, change, details) &&
           dnssec_apply(call, domain, &change->dnssec, details) &&
           ttl_apply_to_domain(call, domain, &change->ttls, details);
}

static bool has_only_statuses(const struct domain_change *change)
{
    for (size_t role = 0; role < CONTACT_ROLES; role++)
        if (change->contacts[role].count)
            return false;
    return !change->name_servers.added.count && !change->name_servers.removed.count &&
           !change->registrant && !change->secret && !dnssec_change_is_given(&change->dnssec) &&
           !ttl_change_is_given(&change->ttls);
}

bool domain_change_update(struct call *call, const char *name, const struct domain_change *change)
{
    struct domain *domain = domain_find_own(call, name);
    struct status_change statuses = {0};
    if (!domain ||
        !domain_statuses_read(call, domain, &change->statuses, client_statuses, &statuses))
        return false;
    domain_statuses_clear(domain, statuses.cleared);
    /* A pending transfer forbids updates, but a transfer ban ends it first. */
    struct event *event = NULL;
    if ((statuses.set & BAN_CLIENT_TRANSFER) && has_only_statuses(change)) {
        event = domain_start_event(call, domain, EVENT_UPDATE, NULL);
        transfer_end_by_lock(call, domain, event);
    }
    struct list details = {0};
    if (!domain_permits(call, domain, OPERATION_UPDATE) ||
        !domain_change_apply(call, domain, change, &details) ||
        !secret_edit_apply(call, change->secret, &domain->auth, &details))
        return false;
    domain_statuses_set(domain, statuses.set);
    if (statuses.cleared || statuses.set)
        edit_describe(call->arena, &details, "status",
                      domain_statuses_words(call, domain, client_statuses));
    if (details.count == 0)
        return true;
    if (!event)
        event = domain_start_event(call, domain, EVENT_UPDATE, NULL);
    event->detail = list_join(call->arena, &details, "; ");
    return domain_save_event(call, domain, event);
}
