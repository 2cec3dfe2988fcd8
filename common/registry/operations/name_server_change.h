/* Adding name servers to one domain and removing them, as RFC 5731 has it. */
#ifndef OPERATIONS_NAME_SERVER_CHANGE_H
#define OPERATIONS_NAME_SERVER_CHANGE_H

#include "common/registry/objects/domain.h"

struct name_server_change {
    /* Names of hosts that exist. With `are_attributes`, any names, each with its glue after it. */
    struct list added;
    struct list removed; /* names */
    bool are_attributes;
};

/*
 * Changes a new or a loaded domain, which the caller then saves, and no other domain of its
 * cluster. A name may be both removed and added, which replaces its glue. Adds a few words to
 * `details` unless the change is empty.
 */
bool name_server_change_apply(struct call *call, struct domain *domain,
                              const struct name_server_change *change, struct list *details);

#endif
