/* What the call's actor may see of a host. */
#ifndef OBJECTS_HOST_VIEW_H
#define OBJECTS_HOST_VIEW_H

#include "common/registry/objects/view_parts.h"

struct host_view {
    const char *name, *roid, *registrar;
    struct registrar_details sponsor;
    struct view_dates dates;
    unsigned statuses;
    bool moves_with_parent; /* in a transfer that is pending */
    struct list addresses, ttls;
};

/* `parts` are of enum view_part. `parent` is the host's parent domain, or NULL if it has none. */
struct host_view *view_host(struct call *call, const struct host *host, const struct domain *parent,
                            unsigned parts);

#endif
