/*
 * The imported domains of one registrar that have the same name servers share a cluster. An import
 * keeps a map of such clusters, and verifies each before it uses it.
 */
#ifndef OPERATIONS_IMPORT_CLUSTER_H
#define OPERATIONS_IMPORT_CLUSTER_H

#include "common/registry/operations/import_step.h"
#include "common/registry/schema/domain_table.h"

/* Adds a row of the cluster table to the map, a struct hash_map, so that a second run shares it. */
void import_cluster_note(struct call *call, struct store_row row, void *map);

/* Gives the domain a cluster of its sponsor that has these names, or none if there are none. */
void import_cluster_share(const struct import_step *step, struct domain *domain,
                          const struct list *names);

/* Removes a cluster that an import has taken the last domain from, unless a registrar changed it.
 */
void import_cluster_tidy(struct call *call, int64_t id);

#endif
