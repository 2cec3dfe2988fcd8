/* A sponsor's changes to the statuses of a host or a contact. */
#ifndef OPERATIONS_BAN_EDIT_H
#define OPERATIONS_BAN_EDIT_H

#include "common/registry/operations/edit.h"
#include "common/registry/schema/contact_table.h"
#include "common/registry/schema/host_table.h"

/*
 * Each begins an update: it applies the edits of status words, if any, and refuses the call if a
 * status forbids the update. A ban does so only if it is set both before and after the edits. Also
 * refused are a word that the sponsor cannot set, the addition of one that is set, and the removal
 * of one that is not.
 */
bool ban_edit_host(struct call *call, struct host *host, const struct edits *edits);
bool ban_edit_contact(struct call *call, struct contact *contact, const struct edits *edits);

/* The words for an event's detail, such as "status to clientDeleteProhibited". */
const char *ban_edit_describe(struct arena *arena, int64_t bans);

#endif
