/* Registering, changing and renewing a domain: by its registrar, or by the operator for it. */
#ifndef OPERATIONS_REGISTRATION_H
#define OPERATIONS_REGISTRATION_H

#include "common/registry/operations/domain_change.h"
#include "common/registry/operations/domain_contacts.h"
#include "common/registry/operations/domain_details.h"

/* What a new domain is to have. Zeroes and NULL ask for the default, or for none. */
struct registration {
    const char *name;
    const char *auth_hash; /* from value_hash_auth */
    int64_t inactive;
    bool has_date;
    int64_t expires;
    int64_t months; /* instead of a date */
    int64_t cluster;
    struct list entries;      /* instead of a cluster: make one of these */
    struct list name_servers; /* or: delegate to these hosts, which must be known */
    struct contact_choice contacts;
    const struct domain_details
        *details; /* instead of the name servers, the contacts and `inactive` */
    const struct domain_change *additions; /* or: instead of the name servers and the contacts */
};

/* Refuses an expiry date that is not after today, or is past maximum-period. */
bool registration_check_expiry(struct call *call, int64_t date);

/* A new domain of the registrar's, not yet paid for or saved. */
struct domain *registration_start(struct call *call, const char *name, const char *registrar);

struct domain *registration_create(struct call *call, const struct registration *wanted);

/* Locks and holds stop only a change to an earlier date. */
bool registration_set_expiry(struct call *call, const char *name, int64_t date);

/* The operator sets the date until which the domain is paid for, and charges or refunds nothing. */
bool registration_adjust_expiry(struct call *call, const char *name, int64_t date);

/* Adds `months`. Unless `current_year` is 0 it must be the expiry's year, so a repeat is seen. */
struct domain *registration_renew(struct call *call, const char *name, int64_t months,
                                  int64_t current_year);

/* A calendar day, in a time zone that is `offset` seconds ahead of UTC. */
struct local_date {
    int64_t date, offset;
};

/*
 * Adds `months`, or default-period if that is 0. So that a repeat is refused, `current` must be
 * the day of the expiry, either in UTC or in its own time zone.
 */
struct domain *registration_renew_from(struct call *call, const char *name, int64_t months,
                                       struct local_date current);

bool registration_set_cluster(struct call *call, const char *name, int64_t cluster);
bool registration_set_status(struct call *call, const char *name, int64_t inactive);

/* A NULL hash leaves the domain with no transfer secret. */
bool registration_set_auth(struct call *call, const char *name, const char *auth_hash);

/*
 * The rest are the operator's. The sponsor is told, and pays whatever its credit limit, unless the
 * call has RULE_FREE_OF_CHARGE.
 */

/* The name may be a reserved one. It takes the expiry, `entries` and `contacts` of `wanted`. */
struct domain *registration_create_for(struct call *call, const char *registrar,
                                       const struct registration *wanted);

/* Adds `months`, or the domain's term if that is 0. */
struct domain *registration_renew_for(struct call *call, const char *name, int64_t months);

/* Starts the detail of an event that corrects an expiry date, and so is no renewal. */
#define REGISTRATION_CORRECTED "corrected to "

/*
 * Sets the expiry, and with it the date until which the domain is paid for. An earlier date refunds
 * nothing. With `force`, the date may have passed, or lie beyond maximum-period.
 */
struct domain *registration_redate(struct call *call, const char *name, int64_t date, bool force);

#endif
