/* The operator's lock and hold on a domain. Each needs the call's operator_reason. */
#ifndef OPERATIONS_LOCK_H
#define OPERATIONS_LOCK_H

#include "common/registry/call/call.h"

/*
 * A lock keeps the sponsor from changing the domain, and ends a pending transfer. Lifting it also
 * lifts the server's bans that an import has set one by one.
 */
bool lock_set(struct call *call, const char *name, bool locked);

/*
 * A hold is a lock that also takes the domain and its hosts out of the zone. The registrars whose
 * domains use those hosts get a message.
 */
bool lock_set_hold(struct call *call, const char *name, bool held);

/* A contact has no lock but the server's bans that an import has set. */
bool lock_lift_from_contact(struct call *call, const char *id);

/* Clears the server's bans. Returns an event's detail that names them, or NULL if there were none.
 */
const char *lock_lift_bans(struct arena *arena, int64_t *bans);

#endif
