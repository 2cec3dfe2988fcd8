/* A domain in redemption keeps the name servers that it had, whatever happens to their cluster. */
#ifndef OPERATIONS_REDEMPTION_H
#define OPERATIONS_REDEMPTION_H

#include "common/registry/call/call.h"
#include "common/registry/schema/cluster_table.h"

/*
 * To be called before a cluster is changed or deleted. Moves its domains that are in redemption to
 * one copy of it, and clears `in_use` if no domain is left. The caller then saves the cluster.
 */
void redemption_leave_cluster(struct call *call, struct cluster *cluster);

#endif
