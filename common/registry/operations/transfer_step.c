#include "common/registry/operations/transfer_step.h"

#include "common/base/date.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/message.h"
#include "common/registry/objects/registrar.h"

static enum transfer_status status_of_answer(const struct call *call, const char *losing,
                                             const char *gaining, enum transfer_answer answer)
{
    if (actor_is_registry(call))
        return answer == ANSWER_APPROVE ? TRANSFER_SERVER_APPROVED : TRANSFER_SERVER_CANCELLED;
    if (actor_is_registrar(call, losing) && answer != ANSWER_CANCEL)
        return answer == ANSWER_APPROVE ? TRANSFER_CLIENT_APPROVED : TRANSFER_CLIENT_REJECTED;
    if (actor_is_registrar(call, gaining) && (answer == ANSWER_CANCEL || answer == ANSWER_NO))
        return TRANSFER_CLIENT_CANCELLED;
    return TRANSFER_NONE;
}

enum transfer_status transfer_step_judge(struct call *call, const char *subject, const char *losing,
                                         const char *gaining, enum transfer_answer answer)
{
    if (!gaining) {
        call_refuse(call, RESULT_NO_TRANSFER, "no transfer of %s is pending", subject);
        return TRANSFER_NONE;
    }
    enum transfer_status status = status_of_answer(call, losing, gaining, answer);
    if (status != TRANSFER_NONE)
        return status;
    if (answer == ANSWER_CANCEL)
        call_refuse(call, RESULT_DENIED,
                    "only the registrar that asked for %s can cancel its transfer", subject);
    else
        call_refuse(call, RESULT_DENIED, "only the sponsor of %s can answer its transfer", subject);
    return TRANSFER_NONE;
}

enum event_operation transfer_step_operation(enum transfer_status status)
{
    if (transfer_is_approved(status))
        return EVENT_TRANSFER;
    return status == TRANSFER_CLIENT_CANCELLED ? EVENT_TRANSFER_CANCEL : EVENT_TRANSFER_REJECT;
}

void transfer_step_tell(struct call *call, const struct event *event, const char *losing,
                        const char *gaining)
{
    if (event->operation != EVENT_TRANSFER)
        message_send(call, gaining, event, NOTICE_PARTY);
    if (actor_is_registrar(call, losing))
        message_send(call, losing, event, NOTICE_PARTY);
}

int64_t transfer_step_cutoff(const struct call *call)
{
    int64_t days = call->config->transfer_timeout;
    return days ? call->now - days * DATE_DAY : 0;
}

bool transfer_step_may_gain(struct call *call, const char *gaining, const struct domain *domain)
{
    const struct registrar *registrar = registrar_find(call, gaining);
    if (!registrar || (domain && !registrar_has_zone(call, registrar, domain->name)))
        return false;
    /* RRP's request, which has no secret, can be approved by the sponsor despite a suspension. */
    if (domain && !domain->transfer_terms.has_auth && call->actor.kind == ACTOR_REGISTRAR)
        return true;
    return !registrar->suspended;
}

bool transfer_step_require_gainer(struct call *call, const char *gaining,
                                  const struct domain *domain)
{
    return transfer_step_may_gain(call, gaining, domain) ||
           call_refuse(call, RESULT_LOCKED,
                       "the registry does not allow this transfer to registrar %s now", gaining);
}

bool transfer_step_is_party(const struct call *call, const char *sponsor,
                            const struct transfer_view *view)
{
    return actor_speaks_for(call, sponsor) ||
           (view && (actor_is_registrar(call, view->transfer.losing) ||
                     actor_is_registrar(call, view->transfer.gaining)));
}

void transfer_step_refuse_stranger(struct call *call, const char *subject)
{
    call_refuse(call, RESULT_DENIED,
                "you are no party to a transfer of %s, and so need its secret to ask", subject);
}

const struct transfer_view *transfer_step_require_view(struct call *call, const char *subject,
                                                       const struct transfer_view *view)
{
    if (!view)
        call_refuse(call, RESULT_NO_TRANSFER, "no transfer of %s is pending or on record", subject);
    return call_ok(call) ? view : NULL;
}
