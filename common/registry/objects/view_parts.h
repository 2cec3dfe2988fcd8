/* What the views of domains, hosts and contacts have in common. */
#ifndef OBJECTS_VIEW_PARTS_H
#define OBJECTS_VIEW_PARTS_H

#include "common/registry/objects/status.h"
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
    VIEW_SUBORDINATE_HOSTS = 1 << 6, /* as they are now, so not for a past version */
    /* Costs no reads. The actor has given the object's secret, and so sees more than the public. */
    VIEW_AUTHORIZED = 1 << 7,
};

/* Who made an object, and who changed it last. The authors are not public. */
struct view_dates {
    int64_t created, updated, transferred; /* the last two are 0 if that has not happened */
    const char *created_by, *updated_by;
};

/* The dates, without their authors unless the actor speaks for the sponsor. */
struct view_dates view_dates_for(struct call *call, const char *sponsor, struct view_dates dates);

/* A registrar's public details. One that has no name is shown by its id. */
struct registrar_details view_sponsor(struct call *call, const char *id);

#endif
