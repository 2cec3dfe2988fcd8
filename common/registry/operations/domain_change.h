/* Any set of changes to a domain, as one update of RFC 5731 and its extensions asks for them. */
#ifndef OPERATIONS_DOMAIN_CHANGE_H
#define OPERATIONS_DOMAIN_CHANGE_H

#include "common/registry/operations/dnssec.h"
#include "common/registry/operations/edit.h"
#include "common/registry/operations/name_server_change.h"
#include "common/registry/operations/ttl.h"

/* What is zeroed stays as it is. */
struct domain_change {
    struct name_server_change name_servers;
    const char *registrant;               /* "" removes it */
    struct edits contacts[CONTACT_ROLES]; /* of the other roles */
    struct dnssec_change dnssec;
    struct ttl_change ttls;

    /* Only for domain_change_update. */
    struct edits statuses; /* in the RFC's words */
    const char *secret;    /* "" unsets it */
};

/*
 * Changes a new or a loaded domain, which the caller then saves. Adds a few words to `details` for
 * each part that has changed.
 */
bool domain_change_apply(struct call *call, struct domain *domain,
                         const struct domain_change *change, struct list *details);

/*
 * The sponsor changes its domain: all or nothing, with one event, or with none if nothing changes.
 * Statuses are cleared first and set last, so that neither binds the rest of the same update.
 */
bool domain_change_update(struct call *call, const char *name, const struct domain_change *change);

#endif
