/* What a registrar asks of its own clusters. */
#ifndef OPERATIONS_CLUSTER_REQUEST_H
#define OPERATIONS_CLUSTER_REQUEST_H

#include "common/registry/call/call.h"

/* Refuses more name servers than maximum-ns. */
bool cluster_request_check_maximum(struct call *call, size_t count);

/* Refuses too few or too many entries, a name that is there twice, and too many addresses. */
bool cluster_request_check_entries(struct call *call, const struct list *entries);

/* Refuses the call if a domain that uses the cluster is locked, since that would change too. */
bool cluster_request_may_change(struct call *call, int64_t id);

/* Returns the new cluster's id, or 0. */
int64_t cluster_request_create(struct call *call, const struct list *entries);

bool cluster_request_set_entries(struct call *call, int64_t id, const struct list *entries);
bool cluster_request_delete(struct call *call, int64_t id);

#endif
