/* What a registrar asks of its own contacts, and the removal of those that nothing uses. */
#ifndef OPERATIONS_CONTACT_REQUEST_H
#define OPERATIONS_CONTACT_REQUEST_H

#include "common/registry/objects/contact_view.h"
#include "common/registry/operations/contact_edit.h"

bool contact_request_is_taken(struct call *call, const char *id);

/*
 * The whole contact, for its sponsor or for a registrar that has its secret. `secret` may be NULL.
 * Otherwise it must be right, also from the sponsor, and the transaction must be one that may
 * write, since a wrong guess is counted.
 */
bool contact_request_view(struct call *call, const char *id, const char *secret,
                          struct contact_view *view);

/* Returns the new contact's id, or NULL. If `id` is NULL, the registry chooses one. */
const char *contact_request_create(struct call *call, const char *id,
                                   const struct contact_edit *edit);

bool contact_request_edit(struct call *call, const char *id, const struct contact_edit *edit);
bool contact_request_delete(struct call *call, const char *id);

/*
 * A contact that has been unused since this time, or longer, is due for removal; 0 if none ever is.
 */
int64_t contact_request_cutoff(const struct call *call);

/* The life cycle removes the contact if it is due and no transfer is pending. Returns whether it
 * did. */
bool contact_request_release(struct call *call, const char *id);

/* Returns whether contact_request_release would remove the contact now. */
bool contact_request_is_due(const struct call *call, const struct contact *contact);

#endif
