/* One process's turn at the live store, from taking the gate to releasing it. */
#ifndef BERKELEY_TURN_H
#define BERKELEY_TURN_H

#include "common/store/backend.h"

/*
 * Takes the gate, recovers if need be, and joins the environment. Call berkeley_leave afterwards,
 * even if this fails.
 */
bool berkeley_enter(struct store *store);

/*
 * Flushes the log, writes a checkpoint if one is due, and releases the gate. Unless the store has
 * then failed, the turn's commits are on disk.
 */
void berkeley_leave(struct store *store);

/*
 * Only takes the gate, for work on the files that does not use the library. Call berkeley_unlock
 * afterwards, even if this fails.
 */
bool berkeley_lock(struct store *store);
void berkeley_unlock(struct store *store);

#endif
