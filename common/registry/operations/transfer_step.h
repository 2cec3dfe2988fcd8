/* The rules that the pending transfers of domains and of contacts share. */
#ifndef OPERATIONS_TRANSFER_STEP_H
#define OPERATIONS_TRANSFER_STEP_H

#include "common/registry/objects/transfer_view.h"

enum transfer_answer {
    ANSWER_APPROVE,
    ANSWER_REJECT,
    ANSWER_CANCEL,
    ANSWER_NO, /* RRP's: a rejection by the sponsor, or a cancellation by the one that asked */
};

/*
 * The status that the actor's answer leads to. It is TRANSFER_NONE, and refuses the call, if
 * `gaining` is NULL because nothing is pending, or if the answer is not the actor's to give.
 * `subject` names the object in the reasons.
 */
enum transfer_status transfer_step_judge(struct call *call, const char *subject, const char *losing,
                                         const char *gaining, enum transfer_answer answer);

/* The operation of the event that ends a transfer with this status. */
enum event_operation transfer_step_operation(enum transfer_status status);

/*
 * Both registrars hear of each step, also the one that took it. This sends the messages that saving
 * the object does not, since that tells only sponsors, of others' changes.
 */
void transfer_step_tell(struct call *call, const struct event *event, const char *losing,
                        const char *gaining);

/* The latest time of request that has timed out by now; 0 if transfers never do. */
int64_t transfer_step_cutoff(const struct call *call);

/*
 * Returns whether a transfer may still complete, by an approval or at its time-out: the gaining
 * registrar is not suspended, and is allowed the domain's zone. `domain` is NULL for a contact.
 */
bool transfer_step_may_gain(struct call *call, const char *gaining, const struct domain *domain);

/* Refuses the call unless transfer_step_may_gain. The reason keeps the cause from the sponsor. */
bool transfer_step_require_gainer(struct call *call, const char *gaining,
                                  const struct domain *domain);

/* Returns whether the actor sponsors the object, or is a party to the transfer, which may be NULL.
 */
bool transfer_step_is_party(const struct call *call, const char *sponsor,
                            const struct transfer_view *view);

/* Refuses a query that is by no party and has no secret. */
void transfer_step_refuse_stranger(struct call *call, const char *subject);

/* The answer to a query: the view, or NULL if the call is refused. A NULL view refuses it. */
const struct transfer_view *transfer_step_require_view(struct call *call, const char *subject,
                                                       const struct transfer_view *view);

#endif
