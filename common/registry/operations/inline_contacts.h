/* Contacts that are given along with a domain. They belong to it, so a change reaches no other. */
#ifndef OPERATIONS_INLINE_CONTACTS_H
#define OPERATIONS_INLINE_CONTACTS_H

#include "common/registry/call/call.h"
#include "common/registry/operations/contact_edit.h"
#include "common/registry/schema/domain_table.h"

/*
 * Gives a new or a loaded domain the contacts, which are by enum contact_role. One with no admin
 * contact gets its registrant, and one with no technical contact its sponsor's default. Adds the
 * roles that have changed to `changed`. The caller saves the domain.
 */
bool inline_contacts_apply(struct call *call, struct domain *domain,
                           const struct inline_contact *contacts, struct list *changed);

#endif
