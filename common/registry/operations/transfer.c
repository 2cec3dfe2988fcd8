#include "common/registry/operations/transfer.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/message.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/domain_contacts.h"
#include "common/registry/operations/guess.h"

void transfer_end(const struct call *call, struct domain *domain, enum transfer_status status)
{
    domain->last_transfer = (struct transfer_outcome){.status = status,
                                                      .losing = domain->registrar,
                                                      .gaining = domain->transfer_to,
                                                      .requested = domain->transfer_requested,
                                                      .settled = call->now};
    domain->transfer_to = NULL;
    domain->transfer_requested = 0;
    domain->transfer_terms = (struct transfer_terms){0};
}

void transfer_drop_pending(struct call *call, struct domain *domain, const struct event *event)
{
    if (!domain->transfer_to)
        return;
    message_send(call, domain->transfer_to, event, NOTICE_TRANSFER_ENDED);
    transfer_end(call, domain, TRANSFER_SERVER_CANCELLED);
}

void transfer_end_by_lock(struct call *call, struct domain *domain, const struct event *event)
{
    if (domain->transfer_to)
        message_send(call, domain->registrar, event, NOTICE_TRANSFER_ENDED);
    transfer_drop_pending(call, domain, event);
}

static void copy_cluster(struct call *call, struct domain *domain, const char *registrar)
{
    const struct cluster *old = cluster_of(call, domain);
    if (!old)
        return;
    struct cluster copy = {.registrar = registrar, .entries = old->entries};
    /* The time-out of EPP's request, the only kind that has the secret, counts as EPP's doing. */
    bool is_epp_time_out = call->actor.kind == ACTOR_LIFE_CYCLE && domain->transfer_terms.has_auth;
    copy.automatic = old->automatic && ((call->rules & RULE_NO_CLUSTERS) || is_epp_time_out);
    domain->cluster = cluster_add_for_domain(call, copy);
}

static struct event *start_event(struct call *call, const struct domain *domain)
{
    return domain_start_event(call, domain, EVENT_TRANSFER,
                              text_join(call->arena, "from registrar ", domain->registrar));
}

void transfer_set_sponsor(struct domain *domain, const char *registrar)
{
    domain->registrar = registrar;
    domain->auth = NULL;
    /* These were the last sponsor's own choices. Its term must not bind the next to a long renewal.
     */
    domain->term = 0;
    domain->registrant_ref = NULL;
    domain->zero_term = false;
    domain->bans &= ~(int64_t)BANS_OF_CLIENT;
}

static void change_sponsor(struct call *call, struct domain *domain, const char *registrar,
                           enum transfer_status status, const struct event *event)
{
    /* An immediate transfer is on record as one that was asked for and approved at the same time.
     */
    if (!text_equal(domain->transfer_to, registrar)) {
        transfer_drop_pending(call, domain, event);
        domain->transfer_to = registrar;
        domain->transfer_requested = call->now;
    }
    transfer_end(call, domain, status);
    billing_hand_over(call, domain, registrar);
    transfer_set_sponsor(domain, registrar);
    domain->transferred = call->now;
}

struct event *transfer_hand_over(struct call *call, struct domain *domain, const char *registrar,
                                 enum transfer_status status)
{
    struct event *event = start_event(call, domain);
    copy_cluster(call, domain, registrar);
    domain_contacts_copy(call, domain, registrar);
    change_sponsor(call, domain, registrar, status, event);
    return event;
}

bool transfer_without_copies(struct call *call, struct domain *domain, const char *registrar)
{
    struct event *event = start_event(call, domain);
    change_sponsor(call, domain, registrar, TRANSFER_SERVER_APPROVED, event);
    return domain_save_event(call, domain, event);
}

bool transfer_by_auth(struct call *call, const char *name, const char *secret,
                      const char *new_auth_hash)
{
    struct domain *domain = actor_require_registrar(call) ? domain_find(call, name) : NULL;
    if (!domain)
        return false;
    if (actor_is_registrar(call, domain->registrar))
        return true;
    if (!guess_check_domain_auth(call, domain, secret) ||
        !domain_permits(call, domain, OPERATION_TRANSFER) || !registrar_require_zone(call, name))
        return false;
    struct event *event =
        transfer_hand_over(call, domain, call->actor.id, TRANSFER_SERVER_APPROVED);
    domain->auth = new_auth_hash;
    return domain_save_event(call, domain, event);
}

bool transfer_test_auth(struct call *call, const char *name, const char *secret)
{
    const struct domain *domain = actor_require_registrar(call) ? domain_load(call, name) : NULL;
    if (domain && guess_check_domain_auth(call, domain, secret))
        return true;
    if (call->result == RESULT_WRONG_SECRET)
        call_withdraw_refusal(call);
    return false;
}

bool transfer_by_operator(struct call *call, const char *name, const char *registrar)
{
    struct domain *domain = actor_require_operator(call) ? domain_find(call, name) : NULL;
    if (!domain || !registrar_find(call, registrar))
        return false;
    if (text_equal(domain->registrar, registrar))
        return call_refuse(call, RESULT_INVALID, "%s belongs to %s already", name, registrar);
    return domain_save_event(call, domain,
                             transfer_hand_over(call, domain, registrar, TRANSFER_SERVER_APPROVED));
}
