/* Which contacts a domain has. The zone's `contacts` setting binds new values only. */
#ifndef OPERATIONS_DOMAIN_CONTACTS_H
#define OPERATIONS_DOMAIN_CONTACTS_H

#include "common/registry/objects/domain.h"

/*
 * The contacts that a request names. A role that is not given stays as it is, and an empty one is
 * cleared.
 */
struct contact_choice {
    bool given[CONTACT_ROLES];
    struct list ids[CONTACT_ROLES];
};

/*
 * Gives a new or a loaded domain the chosen contacts, which must be its sponsor's. The caller saves
 * it.
 */
bool domain_contacts_choose(struct call *call, struct domain *domain,
                            const struct contact_choice *choice);

/* A registrar changes its domain's contacts. */
bool domain_contacts_set(struct call *call, const char *name, const struct contact_choice *choice);

/*
 * Makes a copy of the contact for `registrar`, and returns its id or NULL. The first sponsor's
 * secret and bans are not copied.
 */
const char *domain_contacts_copy_one(struct call *call, const char *id, const char *registrar);

/* Puts one id in place of the other, in each role. The caller saves the domain. */
void domain_contacts_replace(struct domain *domain, const char *old_id, const char *new_id);

/* For a transfer: replaces each of the domain's contacts by a copy that belongs to `registrar`. */
void domain_contacts_copy(struct call *call, struct domain *domain, const char *registrar);

/* Refuses to raise the number of the domain's contacts in the role to `count`, if that is too many.
 */
bool domain_contacts_check_count(struct call *call, const struct domain *domain,
                                 enum contact_role role, size_t count);

#endif
