/*
 * A registration, and any set of changes to a domain, as one request of the SRS asks for them. The
 * domain's secret is always a generated one, the UDAI.
 */
#ifndef OPERATIONS_DOMAIN_REQUEST_H
#define OPERATIONS_DOMAIN_REQUEST_H

#include "common/registry/operations/domain_details.h"

/* Returns the UDAI, or NULL. `details` must have a term. */
const char *domain_request_create(struct call *call, const char *name,
                                  const struct domain_details *details);

struct domain_update {
    struct domain_details details;
    const char *udai; /* with which another registrar takes the domain over; or NULL */
    bool renew, new_udai, release;
    enum choice cancel, lock, no_auto_renew;
};

/* Refuses an update that contradicts itself, or that the actor's roles do not cover. */
bool domain_request_check_update(struct call *call, const struct domain_update *update,
                                 bool is_for_one_name);

/*
 * Returns whether the update applies to the name. For another registrar's domain that is named
 * exactly and without a UDAI, the role Registry goes on as that registrar's agent, and any other
 * is refused. The caller puts the actor back afterwards.
 */
bool domain_request_applies_to(struct call *call, const char *name, bool is_exact,
                               const struct domain_update *update);

/*
 * In this order: unlock, transfer, uncancel, the details, renew, a new UDAI, cancel, release, lock.
 * Sets `udai` if the domain has got a new one, and otherwise to NULL.
 */
bool domain_request_update(struct call *call, const char *name, const struct domain_update *update,
                           const char **udai);

#endif
