/* A domain's transfer by request and answer. */
#ifndef OPERATIONS_TRANSFER_REQUEST_H
#define OPERATIONS_TRANSFER_REQUEST_H

#include "common/registry/operations/transfer_step.h"

/* A registrar asks for the domain, and the transfer is then pending. */
bool transfer_request(struct call *call, const char *name);

/*
 * The same with a secret, and perhaps a `roid`, as guess_check_domain takes them. The transfer is
 * approved if it times out. `months` may be 0. They are added and charged when the transfer
 * completes, if they are still allowed then; otherwise it completes without them.
 *
 * This and the next two return NULL if the call is refused.
 */
const struct transfer_view *transfer_request_with_auth(struct call *call, const char *name,
                                                       const char *secret, const char *roid,
                                                       int64_t months);

const struct transfer_view *transfer_request_answer(struct call *call, const char *name,
                                                    enum transfer_answer answer);

/* The sponsor and the parties need no secret, and theirs is not checked. */
const struct transfer_view *transfer_request_query(struct call *call, const char *name,
                                                   const char *secret, const char *roid);

/* Answers for the registry if the transfer has waited long enough. Returns whether it did. */
bool transfer_request_time_out(struct call *call, struct domain *domain);

/*
 * How transfer_request_time_out would end the transfer now, or TRANSFER_NONE. It writes nothing,
 * but gives `domain` the sponsor and the expiry that it would then have.
 */
enum transfer_status transfer_request_foresee(struct call *call, struct domain *domain);

#endif
