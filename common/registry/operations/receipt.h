/* Safe retries: the reply to a write that had a request-id, kept for request-id-retention. */
#ifndef OPERATIONS_RECEIPT_H
#define OPERATIONS_RECEIPT_H

#include "common/registry/operations/login.h"
#include "common/registry/schema/receipt_table.h"

struct receipt_request {
    const char *id;
    /* The secret_fingerprint of the request in one spelling, without any secret. */
    const char *fingerprint;
    const char *secret; /* its domain-auth, or NULL */
    const struct login *login;
};

/*
 * The registrar's receipt for this id. If its reply is empty the request is new: run it, fill the
 * reply in, and call receipt_keep. NULL if the id is bad, or was used for another request.
 */
struct receipt *receipt_find(struct call *call, const struct receipt_request *request);

/*
 * Stores the receipt even if the call is refused, in which case the call's other writes are taken
 * back. If the same request has been answered meanwhile, `receipt` gets that reply instead.
 */
void receipt_keep(struct call *call, struct receipt *receipt);

/*
 * Removes up to `limit` of a registrar's receipts that are past request-id-retention. Returns how
 * many.
 */
size_t receipt_trim(struct call *call, const char *registrar, size_t limit);

#endif
