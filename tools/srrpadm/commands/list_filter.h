/* Which domains or hosts a list shows, by the command's options. */
#ifndef COMMANDS_LIST_FILTER_H
#define COMMANDS_LIST_FILTER_H

#include "common/base/date.h"
#include "tools/srrpadm/shared/admin.h"

struct list_filter {
    const char *registrar, *pattern; /* each may be NULL */
    const struct config_zone *zone;  /* may be NULL */
    const char *within;              /* every name that fits is at or below this one */
    struct date_range expiry;
    struct list statuses; /* a domain must have one of them, if there are any */
};

/* Returns whether the options are valid, and says why if not. */
bool list_filter_read(struct admin *admin, struct list_filter *filter);

/* By the pattern and the zone. */
bool list_filter_fits_name(struct call *call, const struct list_filter *filter, const char *name);

/* `statuses` are a domain's, as its view has them. */
bool list_filter_fits_statuses(struct arena *arena, const struct list_filter *filter,
                               unsigned statuses);

#endif
