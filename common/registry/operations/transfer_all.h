/*
 * The operator moves all that one registrar has to another, in many transactions.
 *
 * After each of them, a domain must use only its own sponsor's cluster and contacts. One that a
 * single domain uses moves with that domain. One that several share is copied once, when the first
 * of them moves, and its record names the copy, so that the others find it, also in a later run.
 */
#ifndef OPERATIONS_TRANSFER_ALL_H
#define OPERATIONS_TRANSFER_ALL_H

#include "common/registry/operations/holding.h"

/* Refuses the call unless both registrars exist and differ. */
bool transfer_all_check(struct call *call, const char *losing, const char *gaining);

/*
 * Moves one object that holding_read has given. Hosts must go first, so that none passes to a third
 * registrar that uses it too. Then come the domains, and last the contacts and clusters that are
 * left. Of those, one that a copy has replaced is removed.
 */
void transfer_all_move(struct call *call, enum holding_kind kind, const char *id,
                       const char *gaining);

/* Sends both registrars the message that stands for all the changes. `progress` says how far. */
void transfer_all_tell(struct call *call, const char *losing, const char *gaining,
                       const char *progress);

#endif
