/*
 * What the call's actor may see of an object. A protocol prints views and never records, so what a
 * view lacks cannot leak. A member that the actor may not see is 0, NULL or empty.
 */
#ifndef OBJECTS_VIEW_H
#define OBJECTS_VIEW_H

#include "common/registry/objects/status.h"
#include "common/registry/schema/cluster_table.h"
#include "common/registry/schema/registrar_table.h"

/* The parts of a view that cost further reads, and so are filled in only if they are asked for. */
enum view_part {
    /* name_servers, STATUS_INACTIVE, and `updated` with the cluster's changes */
    VIEW_DELEGATION = 1 << 0,
    VIEW_SPONSOR = 1 << 1, /* the sponsor's public details */
    VIEW_CONTACTS = 1 << 2,
    VIEW_HISTORY = 1 << 3,
    VIEW_GLUE = 1 << 4, /* with VIEW_DELEGATION */
    VIEW_STATUS_DATES = 1 << 5,
};

#define VIEW_HISTORY_LIMIT 10

/* Who made an object, and who changed it last. The authors are not public. */
struct view_dates {
    int64_t created, updated, transferred; /* the last two are 0 if that has not happened */
    const char *created_by, *updated_by;
};

struct contact_view {
    enum contact_role role; /* in a domain's view */
    struct list fields[CONTACT_FIELDS];
    struct area_codes area_digits;

    /* Not public. */
    const char *id, *roid, *registrar;
    unsigned statuses;
    int64_t disclosed, erased;
    struct view_dates dates;
};

struct change_view {
    int64_t time;
    const char *change, *by, *reason;
};

struct domain_view {
    const char *name, *roid, *registrar;
    struct registrar_details sponsor;
    struct view_dates dates;
    int64_t expires;
    unsigned statuses; /* as status_shown gives them */
    struct list name_servers, ds;
    struct list *glue; /* for each name server that lies within the domain, its addresses */
    int64_t locked,
        cancelled; /* since when the operator's lock or hold, and a lapse or deletion, hold */
    struct contact_view *contacts;
    size_t contact_count;

    /* Not public. */
    bool is_whole; /* the actor speaks for the sponsor, and so sees the rest */
    const char *registrant_ref;
    int64_t term; /* the months of a renewal; 0 if the sponsor wants none */
    int64_t cluster;
    struct list contact_ids[CONTACT_ROLES];
    struct list conditions; /* its locks, holds, stage and pending transfer, each in a few words */
    struct change_view *changes; /* this registration's latest, newest first */
    size_t change_count;
};

struct host_view {
    const char *name, *roid, *registrar;
    struct registrar_details sponsor;
    struct view_dates dates;
    unsigned statuses;
    struct list addresses;
};

/* `parts` are of enum view_part. `parent` is the host's parent domain, or NULL if it has none. */
struct domain_view *view_domain(struct call *call, const struct domain *domain, unsigned parts);
struct host_view *view_host(struct call *call, const struct host *host, const struct domain *parent,
                            unsigned parts);
struct contact_view view_contact(struct call *call, const struct contact *contact);

/* For a domain that version_load has given for this number. VIEW_HISTORY is not for a past one. */
struct domain_view *view_domain_version(struct call *call, const struct domain *domain,
                                        unsigned parts, int64_t number);

#endif
