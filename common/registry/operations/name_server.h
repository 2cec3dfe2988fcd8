/*
 * Hosts as objects of their own. One within a zone of this registry belongs to the sponsor of its
 * parent domain and has addresses. Any other belongs to the registrar that added it, and has none.
 */
#ifndef OPERATIONS_NAME_SERVER_H
#define OPERATIONS_NAME_SERVER_H

#include "common/registry/operations/edit.h"
#include "common/registry/schema/tables.h"

struct host_view {
    struct host *host;
    struct domain *parent; /* or NULL */
    const char *sponsor;
    int64_t transferred; /* when it last moved with its parent, or 0 */
};

/* Refuses the call unless the host exists and is the caller's. */
bool host_find_own(struct call *call, const char *name, struct host_view *view);

bool host_add(struct call *call, const char *name, const struct edits *addresses);

/* `new_name` may be NULL. A renamed host keeps every delegation that uses it. */
bool host_edit(struct call *call, const char *name, const char *new_name,
               const struct edits *addresses);

bool host_delete(struct call *call, const char *name);

/* The operator sets or clears the host's lock. The reason is the call's note. */
bool host_set_lock(struct call *call, const char *name, bool locked);

#endif
