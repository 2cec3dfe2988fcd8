/* A sponsor's changes to the statuses of a host or a contact. */
#ifndef OPERATIONS_BAN_EDIT_H
#define OPERATIONS_BAN_EDIT_H

#include "common/registry/operations/edit.h"

/*
 * Applies edits of status words to `bans`. Refuses a word that is not one of the `settable` bans,
 * the addition of one that is set, and the removal of one that is not.
 */
bool ban_edit_apply(struct call *call, const struct edits *edits, int64_t settable, int64_t *bans);

/* The words for an event's detail, such as "status to clientDeleteProhibited". */
const char *ban_edit_describe(struct arena *arena, int64_t bans);

#endif
