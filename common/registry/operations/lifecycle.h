/* The end of a registration: deletion, expiry, redemption and release. */
#ifndef OPERATIONS_LIFECYCLE_H
#define OPERATIONS_LIFECYCLE_H

#include "common/registry/call/call.h"
#include "common/registry/schema/domain_table.h"

/* A registrar's deletion: refunds what is in grace, then starts redemption or frees the name. */
bool lifecycle_delete(struct call *call, const char *name);

/* The operator's deletion frees the name at once. With `force`, even if others use its hosts. */
bool lifecycle_remove(struct call *call, const char *name, bool force);

/* The expiry date, with as many terms added as take it into the future: none if it is there. */
int64_t lifecycle_expiry_after_restore(const struct call *call, const struct domain *domain);

/* Takes a domain out of redemption, and renews it if it has expired. */
struct domain *lifecycle_restore(struct call *call, const char *name);

/*
 * The sponsor's report on a restore (RFC 3915). It restores a domain that is in redemption, leaves
 * one that has been restored as it is, and is refused for any other.
 */
bool lifecycle_report_restore(struct call *call, const char *name);

/* Restores a domain that is in redemption, and renews one that has lapsed. Any other stays as it
 * is. */
bool lifecycle_uncancel(struct call *call, const char *name);

/* Frees the name of a lapsed or deleted domain if its time is up, and otherwise leaves it to
 * maintain. */
bool lifecycle_release(struct call *call, const char *name);

/* Returns whether the domain's next step, once it is due, is an automatic renewal. */
bool lifecycle_would_renew(const struct call *call, const struct domain *domain);

enum lifecycle_step {
    LIFECYCLE_NOTHING,
    LIFECYCLE_KEPT, /* due, but left as it is */
    LIFECYCLE_RENEWED,
    LIFECYCLE_LAPSED,
    LIFECYCLE_REDEMPTION,
    LIFECYCLE_RELEASED,
    LIFECYCLE_STEPS,
};

/* Why a domain is kept. */
enum lifecycle_obstacle {
    OBSTACLE_NONE,
    OBSTACLE_POLICY,
    OBSTACLE_NO_ZONE,
    OBSTACLE_LOCK, /* or the operator's hold */
    OBSTACLE_DEPENDANTS,
};

struct lifecycle_plan {
    enum lifecycle_step step;
    enum lifecycle_obstacle obstacle;
};

/* What lifecycle_advance would do now. It changes nothing. */
struct lifecycle_plan lifecycle_foresee(struct call *call, const struct domain *domain);

/* Takes the step that the policy has for the domain now, if there is one. */
enum lifecycle_step lifecycle_advance(struct call *call, struct domain *domain);

#endif
