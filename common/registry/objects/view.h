/*
 * What the call's actor may see of an object. A protocol prints views and never records, so what a
 * view lacks cannot leak. A member that the actor may not see is 0, NULL or empty.
 */
#ifndef OBJECTS_VIEW_H
#define OBJECTS_VIEW_H

#include "common/registry/objects/contact_view.h"
#include "common/registry/objects/host_view.h"
#include "common/registry/schema/cluster_table.h"

#define VIEW_HISTORY_LIMIT 10
#define VIEW_SUBORDINATE_HOST_LIMIT 250

struct change_view {
    int64_t time;
    const char *change, *by, *reason;
};

struct domain_view {
    const char *name, *roid, *registrar;
    struct registrar_details sponsor;
    struct view_dates dates;
    int64_t expires, expiry_time; /* the date, and the same with its time of day */
    unsigned statuses;            /* as status_shown gives them */
    struct list name_servers, ds, keys, ttls;
    struct list *glue; /* for each name server that lies within the domain, its addresses */
    int64_t locked,
        cancelled; /* since when the operator's lock or hold, and a lapse or deletion, hold */
    struct contact_view *contacts;
    size_t contact_count;

    /* For the sponsor, and with VIEW_AUTHORIZED. So are the authors in `dates`. */
    struct list contact_ids[CONTACT_ROLES];
    struct list subordinate_hosts; /* the first ones, if there are more than the limit */

    /* For the sponsor alone. */
    bool is_whole; /* the actor speaks for the sponsor, and so sees the rest */
    const char *registrant_ref;
    int64_t term; /* the months of a renewal; 0 if the sponsor wants none */
    int64_t cluster;
    bool has_secret;
    const char *lock_reason, *hold_reason; /* the operator's */
    struct list conditions; /* its locks, holds, stage and pending transfer, each in a few words */
    struct change_view *changes; /* this registration's latest, newest first */
    size_t change_count;
};

/* `parts` are of enum view_part. */
struct domain_view *view_domain(struct call *call, const struct domain *domain, unsigned parts);

/* For a domain that version_load has given for this number. VIEW_HISTORY is not for a past one. */
struct domain_view *view_domain_version(struct call *call, const struct domain *domain,
                                        unsigned parts, int64_t number);

#endif
