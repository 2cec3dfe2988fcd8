/*
 * What is asked of hosts. One within a zone of this registry belongs to the sponsor of its parent
 * domain and may have addresses. Any other belongs to the registrar that added it, and has none.
 */
#ifndef OPERATIONS_HOST_REQUEST_H
#define OPERATIONS_HOST_REQUEST_H

#include "common/registry/operations/edit.h"
#include "common/registry/operations/ttl.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/host_table.h"

struct found_host {
    struct host *host;
    struct domain *parent; /* or NULL */
};

/* Refuses the call unless the host is registered and the actor speaks for its sponsor. */
bool host_request_find_own(struct call *call, const char *name, struct found_host *found);

struct host_change {
    struct edits addresses;
    struct ttl_change ttls;

    /* Not for a new host. */
    const char *new_name; /* or NULL */
    struct edits statuses;
};

/* Returns whether there is a registered host, so that no other can be given the name. */
bool host_request_is_taken(struct call *call, const char *name);

bool host_request_create(struct call *call, const char *name, const struct host_change *change);

/*
 * A renamed host keeps its repository id, and every delegation that uses it. An automatic host that
 * is edited is no longer automatic.
 */
bool host_request_update(struct call *call, const char *name, const struct host_change *change);

/* The same two, for a protocol that has only names and addresses. `new_name` may be NULL. */
bool host_request_add(struct call *call, const char *name, const struct edits *addresses);
bool host_request_edit(struct call *call, const char *name, const char *new_name,
                       const struct edits *addresses);

bool host_request_delete(struct call *call, const char *name);

/* The operator sets or clears the host's lock, with the call's operator_reason. */
bool host_request_set_lock(struct call *call, const char *name, bool locked);

#endif
