/* Erasing a person's data: from a contact, from its earlier versions, and from its copies. */
#ifndef OPERATIONS_ERASURE_H
#define OPERATIONS_ERASURE_H

#include "common/registry/call/call.h"

/* The ids of the contacts that an erasure has looked at. */
struct erasure {
    struct list erased;
    /*
     * Copies that now have another name and another e-mail address, and so are taken for another
     * person. Only their versions that had this person's name or address are erased.
     */
    struct list kept;
};

/*
 * For the operator. The contact may have been deleted already. Its id stays, and domains keep it.
 * Transfers copy contacts, so the contacts in the same line of copies are erased with it.
 */
bool erasure_erase_contact(struct call *call, const char *id, struct erasure *outcome);

#endif
