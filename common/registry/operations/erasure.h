/* Erasing a person's data: from a contact, from its earlier versions, and from its copies. */
#ifndef OPERATIONS_ERASURE_H
#define OPERATIONS_ERASURE_H

#include "common/registry/call/call.h"

struct erasure_request {
    const char *id;
    /* Picks the person among those who have had the id. With NULL it is the latest of them. */
    const char *email;
    bool dry_run;
};

struct erasure {
    /* The ids of the contacts that were blanked, or that had been deleted. */
    struct list erased;
    /* The ids of the contacts that stay as they are now, and lost only earlier versions. */
    struct list erased_versions;
    /*
     * Contacts that may be another person's, and so stay, but share fields with this person. Each
     * item is an id, a space, and the names of those fields.
     */
    struct list kept;
};

/*
 * For the operator. The contact may have been deleted already. Its id stays, and domains keep it.
 * Transfers copy contacts, so the person is also looked for in the contact's original and copies.
 */
bool erasure_erase_contact(struct call *call, const struct erasure_request *request,
                           struct erasure *outcome);

#endif
