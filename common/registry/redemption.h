/* A domain in redemption keeps the name servers that it had, whatever happens to their cluster. */
#ifndef REGISTRY_REDEMPTION_H
#define REGISTRY_REDEMPTION_H

#include "common/registry/tables.h"

/*
 * To be called before a cluster is changed or deleted. Moves its domains that are in redemption to
 * one copy of it, and returns whether there were any. The caller then saves the cluster, and must
 * look again at whether it is in use.
 */
bool redemption_leave_cluster(struct call *call, const struct cluster *cluster);

#endif
