/* Finding and saving clusters. A save also keeps the automatic hosts right. */
#ifndef OBJECTS_CLUSTER_H
#define OBJECTS_CLUSTER_H

#include "common/registry/call/call.h"
#include "common/registry/schema/cluster_table.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/event_table.h"

/* NULL, and no refusal, if there is none. */
struct cluster *cluster_load(struct call *call, int64_t id);

/* The cluster that another record names, which must be there, even if it is marked as deleted. */
struct cluster *cluster_find(struct call *call, int64_t id);

/* Refuses the call unless the cluster exists and the actor speaks for its registrar. */
struct cluster *cluster_find_own(struct call *call, int64_t id);

/* The domain's cluster, or NULL; and the names in it. */
struct cluster *cluster_of(struct call *call, const struct domain *domain);
struct list cluster_names_of(struct call *call, const struct domain *domain);

/*
 * Saves a new cluster that is in use from the start, and returns its id. It has no event of its
 * own, since it is part of a change to a domain. The entries are not checked.
 */
int64_t cluster_add_for_domain(struct call *call, struct cluster cluster);

/* Saves a change with its event. An automatic or deleted cluster that is not in use is removed. */
bool cluster_save(struct call *call, struct cluster *cluster, enum event_operation operation,
                  const char *detail);

/* Adds the cluster's domains to `names`. Returns false, and may leave some out, past `limit`. */
bool cluster_list_users(struct call *call, int64_t id, struct list *names, size_t limit);

/* The name of a domain that uses the cluster and is not `except`, which may be NULL; or NULL. */
const char *cluster_other_user(struct call *call, int64_t id, const char *except);

/* A domain has begun to use a cluster, as after its restore; or has ceased to. */
void cluster_note_user(struct call *call, int64_t id);
void cluster_note_leaver(struct call *call, int64_t id);

#endif
