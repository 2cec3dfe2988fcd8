/* What a registrar does to a domain: registers, changes and renews it. */
#ifndef OPERATIONS_REGISTRATION_H
#define OPERATIONS_REGISTRATION_H

#include "common/registry/schema/tables.h"

/* What a new domain is to have. Zeroes and NULL ask for the default, or for none. */
struct registration {
    const char *name, *auth;
    int64_t inactive;
    bool has_date;
    int64_t expires;
    int64_t months; /* instead of a date */
    int64_t cluster;
    struct list entries;      /* instead of a cluster: make one of these */
    struct list name_servers; /* or: delegate to these hosts, which must be known */
};

/*
 * Why the name is not free, because it is taken, overlaps a domain or is blocked; or NULL. A name
 * that no zone has a place for refuses the call.
 */
const char *registration_obstacle(struct call *call, const char *name);

/* Whether a registrar could register the name now. */
bool registration_is_free(struct call *call, const char *name);

/*
 * For a name that is not registered: whether it looks like a domain of this registry, and yet no
 * one can have it. A name outside the zones, or as deep as a host's, is not withheld.
 */
bool registration_is_withheld(struct call *call, const char *name);

/* The highest name at or above `name` that anyone could register; or NULL. */
const char *registration_find_free_parent(struct call *call, const char *name);

/*
 * Refuses a name that no zone has a place for, or that is taken, overlaps, is blocked or reserved.
 */
bool registration_check_place(struct call *call, const char *name);

/* A new domain of the registrar's, not yet paid for or saved. */
struct domain *registration_start(struct call *call, const char *name, const char *registrar);

struct domain *registration_create(struct call *call, const struct registration *wanted);

/* Reads YYYY-MM-DD. */
bool registration_parse_date(struct call *call, const char *text, int64_t *date);

/* Locks and holds stop only a change to an earlier date. */
bool registration_set_expiry(struct call *call, const char *name, int64_t date);

/* Adds `months`. Unless `current_year` is 0 it must be the expiry's year, so a repeat is seen. */
struct domain *registration_renew(struct call *call, const char *name, int64_t months,
                                  int64_t current_year);

bool registration_set_cluster(struct call *call, const char *name, int64_t cluster);
bool registration_set_status(struct call *call, const char *name, int64_t inactive);

/* An empty secret leaves the domain with none. */
bool registration_set_auth(struct call *call, const char *name, const char *secret);

#endif
