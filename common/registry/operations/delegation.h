/*
 * A domain as a list of name servers and a list of statuses, for the protocols that have no
 * clusters.
 */
#ifndef OPERATIONS_DELEGATION_H
#define OPERATIONS_DELEGATION_H

#include "common/registry/objects/domain.h"
#include "common/registry/operations/edit.h"

/*
 * Gives the domain these entries, unchecked, in place of those of `old`, its cluster or NULL. A
 * cluster that a registrar has made, or that other domains share, is left as it is.
 */
bool delegation_use_entries(struct call *call, struct domain *domain, struct cluster *old,
                            struct list entries);

/* Delegates this domain alone to these known hosts. The caller saves the domain. */
bool delegation_set(struct call *call, struct domain *domain, const struct list *names);

/*
 * Delegates this domain alone to these entries of a cluster, whose addresses become glue. Returns
 * whether that has changed the domain, which the caller then saves.
 */
bool delegation_set_entries(struct call *call, struct domain *domain, const struct list *entries);

/*
 * Edits both lists, all or nothing. The statuses are in the protocol's own words, which `names`
 * gives.
 */
bool delegation_edit(struct call *call, const char *name, const struct edits *name_servers,
                     const struct edits *statuses, const struct status_name *names);

#endif
