/* Moving a domain to another registrar: at once by its domain-auth, or by request and answer. */
#ifndef OPERATIONS_TRANSFER_H
#define OPERATIONS_TRANSFER_H

#include "common/registry/schema/tables.h"

/* To the caller. A wrong secret counts towards the caller's guess limits. */
bool transfer_by_auth(struct call *call, const char *name, const char *secret);

/* To any registrar, whatever locks the domain has. */
bool transfer_by_operator(struct call *call, const char *name, const char *registrar);

/* The caller asks for the domain. */
bool transfer_request(struct call *call, const char *name);

/* The sponsor approves or rejects; the registrar that asked may cancel, by not approving. */
bool transfer_answer(struct call *call, const char *name, bool approved);

/* Gives the default answer if the domain's transfer has waited long enough. Says if it did. */
bool transfer_time_out(struct call *call, struct domain *domain);

/* The latest time of request that has timed out by now; 0 if transfers never do. */
int64_t transfer_cutoff(const struct call *call);

/* Ends a pending transfer, if there is one, because of `what`. The caller saves the domain. */
void transfer_drop_pending(struct call *call, struct domain *domain, const char *what);

/* As transfer_drop_pending, but the sponsor is told too, since it keeps the domain. */
void transfer_end_by_lock(struct call *call, struct domain *domain, const char *what);

#endif
