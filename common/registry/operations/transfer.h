/*
 * Moving a domain to another registrar, and ending its pending transfer. transfer_request.h has the
 * request and the answers.
 */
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

/*
 * Gives the domain to the registrar, and returns the event to save it with. Its hosts follow by
 * themselves. A pending transfer to that registrar ends with `status`, and one to another is
 * dropped.
 */
struct event *transfer_hand_over(struct call *call, struct domain *domain, const char *registrar,
                                 enum transfer_status status);

/* Moves and saves a domain whose cluster and contacts are the registrar's already. */
bool transfer_without_copies(struct call *call, struct domain *domain, const char *registrar);

/* Sets the sponsor, and clears the last one's own choices. It writes nothing. */
void transfer_set_sponsor(struct domain *domain, const char *registrar);

/* Makes the pending transfer the domain's last one. The caller saves the domain. */
void transfer_end(const struct call *call, struct domain *domain, enum transfer_status status);

/* Ends a pending transfer, if there is one, because of the event. The caller saves the domain. */
void transfer_drop_pending(struct call *call, struct domain *domain, const struct event *event);

/* As transfer_drop_pending, but the sponsor is told too, since it keeps the domain. */
void transfer_end_by_lock(struct call *call, struct domain *domain, const struct event *event);

#endif
