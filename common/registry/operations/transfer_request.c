#include "common/registry/operations/transfer_request.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/guess.h"
#include "common/registry/operations/registration.h"
#include "common/registry/operations/transfer.h"

/* A step that leaves the domain with its sponsor. */
static bool save_step(struct call *call, struct domain *domain, const char *gaining,
                      enum event_operation operation)
{
    struct event *event = domain_start_event(call, domain, operation,
                                             text_join(call->arena, "to registrar ", gaining));
    transfer_step_tell(call, event, domain->registrar, gaining);
    return domain_save_event(call, domain, event);
}

static int64_t price_of_period(struct call *call, const struct domain *domain, int64_t months)
{
    return billing_quote(call, domain, ITEM_TRANSFER, date_add_months(domain->expires, months));
}

/* The sponsor's own ban on renewal does not count, since the transfer lifts it. */
static bool check_period(struct call *call, const struct domain *domain, const char *gaining,
                         int64_t months)
{
    if (domain->bans & BAN_SERVER_RENEW)
        return call_refuse(call, RESULT_NOT_RENEWABLE,
                           "no period can be added to %s: the registry forbids its renewal",
                           domain->name);
    int64_t expires = date_add_months(domain->expires, months);
    const struct registrar *payer = registrar_find(call, gaining);
    return payer && registration_check_expiry(call, expires) &&
           billing_check_credit(call, payer, price_of_period(call, domain, months));
}

static bool start(struct call *call, struct domain *domain, struct transfer_terms terms)
{
    if (domain->transfer_to)
        return call_refuse(call, RESULT_TRANSFER_REQUESTED, "a transfer of %s is pending",
                           domain->name);
    if (!domain_permits(call, domain, OPERATION_TRANSFER) ||
        !registrar_require_zone(call, domain->name) ||
        !billing_check_transfer(call, domain, terms.months) ||
        (terms.months && !check_period(call, domain, call->actor.id, terms.months)))
        return false;
    if (terms.months)
        terms.price = price_of_period(call, domain, terms.months);
    domain->transfer_to = call->actor.id;
    domain->transfer_requested = call->now;
    domain->transfer_terms = terms;
    return save_step(call, domain, domain->transfer_to, EVENT_TRANSFER_REQUEST);
}

/* Another registrar's domain. The actor's own is refused with `if_own`. */
static struct domain *find_wanted(struct call *call, const char *name, enum result if_own)
{
    struct domain *domain = actor_require_registrar(call) ? domain_find(call, name) : NULL;
    if (!domain || !actor_is_registrar(call, domain->registrar))
        return domain;
    call_refuse(call, if_own, "%s is already registered to you", name);
    return NULL;
}

bool transfer_request(struct call *call, const char *name)
{
    struct domain *domain = find_wanted(call, name, RESULT_INVALID);
    return domain && start(call, domain, (struct transfer_terms){0});
}

const struct transfer_view *transfer_request_with_auth(struct call *call, const char *name,
                                                       const char *secret, const char *roid,
                                                       int64_t months)
{
    struct domain *domain = find_wanted(call, name, RESULT_OWN_OBJECT);
    if (!domain || !guess_check_domain(call, domain, secret, roid) ||
        !start(call, domain, (struct transfer_terms){.months = months, .has_auth = true}))
        return NULL;
    return transfer_view_of_domain(call, domain);
}

/*
 * The months of the request, or 0 if they are no longer allowed or cost more than was quoted. That
 * must not stop the transfer: the sponsor that approves could not mend it, and would learn of the
 * other's credit.
 */
static int64_t months_to_add(struct call *call, const struct domain *domain)
{
    int64_t months = domain->transfer_terms.months;
    if (months == 0 || price_of_period(call, domain, months) > domain->transfer_terms.price)
        return 0;
    if (check_period(call, domain, domain->transfer_to, months))
        return months;
    if (!call_is_temporary(call->result))
        call_withdraw_refusal(call);
    return 0;
}

/* Like a renewal, it brings a lapsed domain back. */
static void extend(struct domain *domain, int64_t months)
{
    domain_set_expiry(domain, date_add_months(domain->expires, months));
    domain->stage = STAGE_REGISTERED;
    domain->stage_ends = 0;
}

static bool add_period(struct call *call, struct domain *domain, int64_t months)
{
    extend(domain, months);
    domain->last_transfer.expires = domain_expiry_time(domain);
    return billing_pay_for_time(call, domain, ITEM_TRANSFER);
}

static bool complete(struct call *call, struct domain *domain, enum transfer_status status)
{
    const char *losing = domain->registrar, *gaining = domain->transfer_to;
    int64_t months = months_to_add(call, domain);
    struct event *event = transfer_hand_over(call, domain, gaining, status);
    if (months && add_period(call, domain, months))
        event->detail = text_join(call->arena, event->detail, "; renewed to ",
                                  date_format(call->arena, domain->expires));
    transfer_step_tell(call, event, losing, gaining);
    return domain_save_event(call, domain, event);
}

static bool settle(struct call *call, struct domain *domain, enum transfer_status status)
{
    if (transfer_is_approved(status))
        return domain_permits(call, domain, OPERATION_APPROVE_TRANSFER) &&
               transfer_step_require_gainer(call, domain->transfer_to, domain) &&
               complete(call, domain, status);
    const char *gaining = domain->transfer_to;
    transfer_end(call, domain, status);
    return save_step(call, domain, gaining, transfer_step_operation(status));
}

const struct transfer_view *transfer_request_answer(struct call *call, const char *name,
                                                    enum transfer_answer answer)
{
    struct domain *domain = domain_find(call, name);
    if (!domain)
        return NULL;
    enum transfer_status status =
        transfer_step_judge(call, name, domain->registrar, domain->transfer_to, answer);
    if (status == TRANSFER_NONE || !settle(call, domain, status))
        return NULL;
    return transfer_view_of_domain(call, domain);
}

const struct transfer_view *transfer_request_query(struct call *call, const char *name,
                                                   const char *secret, const char *roid)
{
    const struct domain *domain = domain_find(call, name);
    if (!domain)
        return NULL;
    const struct transfer_view *view = transfer_view_of_domain(call, domain);
    if (!transfer_step_is_party(call, domain->registrar, view)) {
        if (secret)
            guess_check_domain(call, domain, secret, roid);
        else
            transfer_step_refuse_stranger(call, name);
    }
    return transfer_step_require_view(call, name, view);
}

/* TRANSFER_NONE if the transfer has not timed out. */
static enum transfer_status status_at_time_out(struct call *call, const struct domain *domain)
{
    int64_t answer =
        domain->transfer_terms.has_auth ? CONFIG_TRANSFER_YES : call->config->transfer_default;
    if (!actor_require_registry(call) || !domain->transfer_to || answer == CONFIG_TRANSFER_UNSET ||
        domain->transfer_requested > transfer_step_cutoff(call))
        return TRANSFER_NONE;
    bool approved = answer == CONFIG_TRANSFER_YES &&
                    transfer_step_may_gain(call, domain->transfer_to, domain) &&
                    !status_applies(call, domain, BAN_CLIENT_TRANSFER | BAN_SERVER_TRANSFER);
    return approved ? TRANSFER_SERVER_APPROVED : TRANSFER_SERVER_CANCELLED;
}

bool transfer_request_time_out(struct call *call, struct domain *domain)
{
    enum transfer_status status = status_at_time_out(call, domain);
    return status != TRANSFER_NONE && settle(call, domain, status);
}

enum transfer_status transfer_request_foresee(struct call *call, struct domain *domain)
{
    enum transfer_status status = status_at_time_out(call, domain);
    if (!transfer_is_approved(status))
        return status;
    int64_t months = months_to_add(call, domain);
    transfer_set_sponsor(domain, domain->transfer_to);
    if (months)
        extend(domain, months);
    return status;
}
