/*
 * Removing a registrar. Its record stays, marked as removed and with no way to log in, because its
 * ledger, the events and its former domains name it. So its id and number are never used again.
 */
#ifndef OPERATIONS_REGISTRAR_REMOVAL_H
#define OPERATIONS_REGISTRAR_REMOVAL_H

#include "common/registry/operations/holding.h"

/*
 * Lets go of one object that holding_read has given, other than a domain. A request is cancelled,
 * and a host that other registrars' domains use passes to one of them. The rest are deleted.
 */
void registrar_removal_discard(struct call *call, enum holding_kind kind, const char *id);

/*
 * Refuses a registrar that has a balance, a domain, a contact or a cluster. No index finds its
 * hosts and requests, so the caller must have suspended it, and then have seen that it has none.
 */
bool registrar_removal_finish(struct call *call, const char *id);

#endif
