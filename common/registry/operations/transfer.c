#include "common/registry/operations/transfer.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/message.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/domain_contacts.h"
#include "common/registry/operations/guess.h"

static void clear_pending(struct domain *domain)
{
    domain->transfer_to = NULL;
    domain->transfer_requested = 0;
}

void transfer_drop_pending(struct call *call, struct domain *domain, const struct event *event)
{
    if (domain->transfer_to)
        message_send(call, domain->transfer_to, event, NOTICE_TRANSFER_ENDED);
    clear_pending(domain);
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
    copy.automatic = old->automatic && (call->rules & RULE_NO_CLUSTERS);
    domain->cluster = cluster_add_for_domain(call, copy);
}

/*
 * Gives the domain to the registrar, and returns the event to save it with. Its hosts follow by
 * themselves.
 */
static struct event *hand_over(struct call *call, struct domain *domain, const char *registrar)
{
    struct event *event = domain_start_event(
        call, domain, EVENT_TRANSFER, text_join(call->arena, "from registrar ", domain->registrar));
    copy_cluster(call, domain, registrar);
    domain_contacts_copy(call, domain, registrar);
    if (text_equal(domain->transfer_to, registrar))
        clear_pending(domain);
    transfer_drop_pending(call, domain, event);
    billing_hand_over(call, domain, registrar);
    domain->registrar = registrar;
    domain->transferred = call->now;
    domain->auth = NULL;
    /* These were the last sponsor's own choices. Its term must not bind the next to a long renewal.
     */
    domain->term = 0;
    domain->registrant_ref = NULL;
    domain->zero_term = false;
    domain->bans &= ~(int64_t)BANS_OF_CLIENT;
    return event;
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
    struct event *event = hand_over(call, domain, call->actor.id);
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
    return domain_save_event(call, domain, hand_over(call, domain, registrar));
}

/*
 * Both registrars hear of each step of a pending transfer, also the one that took it. These are the
 * messages that domain_save_event does not send, since it tells only sponsors, of others' changes.
 */
static bool save_step(struct call *call, struct domain *domain, const char *gaining,
                      struct event *event)
{
    if (!text_equal(domain->registrar, gaining))
        message_send(call, gaining, event, NOTICE_PARTY);
    if (actor_is_registrar(call, domain->stored_registrar))
        message_send(call, domain->stored_registrar, event, NOTICE_PARTY);
    return domain_save_event(call, domain, event);
}

/* A step that leaves the domain with its sponsor. */
static bool take_step(struct call *call, struct domain *domain, const char *gaining,
                      enum event_operation operation)
{
    const char *detail = text_join(call->arena, "to registrar ", gaining);
    return save_step(call, domain, gaining, domain_start_event(call, domain, operation, detail));
}

bool transfer_request(struct call *call, const char *name)
{
    struct domain *domain = actor_require_registrar(call) ? domain_find(call, name) : NULL;
    if (!domain)
        return false;
    if (actor_is_registrar(call, domain->registrar))
        return call_refuse(call, RESULT_INVALID, "%s is already registered to you", name);
    if (domain->transfer_to)
        return call_refuse(call, RESULT_TRANSFER_REQUESTED, "a transfer of %s is pending", name);
    if (!domain_permits(call, domain, OPERATION_TRANSFER) || !registrar_require_zone(call, name))
        return false;

    domain->transfer_to = call->actor.id;
    domain->transfer_requested = call->now;
    return take_step(call, domain, domain->transfer_to, EVENT_TRANSFER_REQUEST);
}

/* Ends the pending transfer with EVENT_TRANSFER, EVENT_TRANSFER_REJECT or EVENT_TRANSFER_CANCEL. */
static bool settle(struct call *call, struct domain *domain, enum event_operation outcome)
{
    const char *gaining = domain->transfer_to;
    clear_pending(domain);
    if (outcome != EVENT_TRANSFER)
        return take_step(call, domain, gaining, outcome);
    return domain_permits(call, domain, OPERATION_TRANSFER) &&
           save_step(call, domain, gaining, hand_over(call, domain, gaining));
}

bool transfer_answer(struct call *call, const char *name, bool approved)
{
    struct domain *domain = domain_find(call, name);
    if (!domain)
        return false;
    if (!domain->transfer_to)
        return call_refuse(call, RESULT_NO_TRANSFER, "no transfer of %s is pending", name);
    if (actor_speaks_for(call, domain->registrar))
        return settle(call, domain, approved ? EVENT_TRANSFER : EVENT_TRANSFER_REJECT);
    if (!approved && actor_is_registrar(call, domain->transfer_to))
        return settle(call, domain, EVENT_TRANSFER_CANCEL);
    return call_refuse(call, RESULT_DENIED, "only the sponsor of %s can answer its transfer", name);
}

int64_t transfer_cutoff(const struct call *call)
{
    const struct config *config = call->config;
    if (config->transfer_timeout == 0 || config->transfer_default == CONFIG_TRANSFER_UNSET)
        return 0;
    return call->now - config->transfer_timeout * DATE_DAY;
}

bool transfer_time_out(struct call *call, struct domain *domain)
{
    if (!actor_require_registry(call) || !domain->transfer_to ||
        domain->transfer_requested > transfer_cutoff(call))
        return false;
    const struct registrar *gaining = registrar_find(call, domain->transfer_to);
    bool approved = call->config->transfer_default == CONFIG_TRANSFER_YES && gaining &&
                    !gaining->suspended &&
                    !status_applies(call, domain, BAN_CLIENT_TRANSFER | BAN_SERVER_TRANSFER);
    return settle(call, domain, approved ? EVENT_TRANSFER : EVENT_TRANSFER_REJECT);
}
