/* Moving a domain to another registrar: at once by its domain-auth, or by request and answer. */
#ifndef OPERATIONS_TRANSFER_H
#define OPERATIONS_TRANSFER_H

#include "common/registry/call/call.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/event_table.h"

/*
 * Moves the domain to the registrar that asks, and gives it a new secret's hash or NULL. A wrong
 * secret counts towards the registrar's guess limits.
 */
bool transfer_by_auth(struct call *call, const char *name, const char *secret,
                      const char *new_auth_hash);

/* Returns whether the secret is the domain's. A wrong one counts too, but refuses only past the
 * limits. */
bool transfer_test_auth(struct call *call, const char *name, const char *secret);

/* Moves the domain to any registrar, whatever locks the domain has. */
bool transfer_by_operator(struct call *call, const char *name, const char *registrar);

/* A registrar asks for the domain, and the transfer is then pending. */
bool transfer_request(struct call *call, const char *name);

/* The sponsor approves or rejects; the registrar that asked may cancel, by not approving. */
bool transfer_answer(struct call *call, const char *name, bool approved);

/*
 * Gives the default answer if the domain's transfer has waited long enough. Returns whether it did.
 */
bool transfer_time_out(struct call *call, struct domain *domain);

/* The latest time of request that has timed out by now; 0 if transfers never do. */
int64_t transfer_cutoff(const struct call *call);

/* Ends a pending transfer, if there is one, because of the event. The caller saves the domain. */
void transfer_drop_pending(struct call *call, struct domain *domain, const struct event *event);

/* As transfer_drop_pending, but the sponsor is told too, since it keeps the domain. */
void transfer_end_by_lock(struct call *call, struct domain *domain, const struct event *event);

#endif
