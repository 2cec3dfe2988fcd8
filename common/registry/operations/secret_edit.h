/* A sponsor's change to the transfer secret of a domain or a contact. */
#ifndef OPERATIONS_SECRET_EDIT_H
#define OPERATIONS_SECRET_EDIT_H

#include "common/registry/call/call.h"

/*
 * Replaces `hash` with that of the secret, and adds a few words to the event's `details`. An empty
 * secret unsets it, and NULL leaves it. Refuses a secret that is too weak.
 */
bool secret_edit_apply(struct call *call, const char *secret, const char **hash,
                       struct list *details);

#endif
