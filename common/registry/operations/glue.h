/* What may be glue, and how the addresses in a cluster become those of hosts. */
#ifndef OPERATIONS_GLUE_H
#define OPERATIONS_GLUE_H

#include "common/registry/objects/domain.h"

#define GLUE_ADDRESS_LIMIT 13 /* of one name server */

bool glue_check_address_count(struct call *call, const struct name_server *server);

/* Under RULE_NO_RESTRICTED_ADDRESSES, refuses an address that the public could not reach. */
bool glue_check_reachable(struct call *call, const char *address);

/* Why the address cannot be glue, as a clause; or NULL if it can. */
const char *glue_address_fault(struct arena *arena, const char *address);

/*
 * Refuses an address that cannot be glue, for a name within the zones. One that `old_entries`,
 * which may be NULL, have for the same name is not new, and passes.
 */
bool glue_check_entries(struct call *call, const struct list *entries,
                        const struct list *old_entries);

/* Refuses a new host's name if one of its labels below `parent` breaks the bidi rule. */
bool glue_check_new_name(struct call *call, const struct domain *parent, const char *name);

/*
 * Gives the host the server's addresses, if the server has any. `needed` says that the parent is
 * delegated to it, so that it must be left with an address.
 */
bool glue_set_host(struct call *call, const struct domain *parent, const struct name_server *server,
                   bool needed);

/* Sets the hosts within the domain, and makes those missing under its sponsor's other domains. */
bool glue_attach(struct call *call, const struct domain *domain, const struct list *entries);

/* Sets the hosts under the domains of the cluster's owner, after its entries have changed. */
bool glue_follow_cluster(struct call *call, const struct cluster *cluster);

/* Refuses the call if a status of a host within the domain forbids its deletion. */
bool glue_may_delete_hosts(struct call *call, const struct domain *domain);

/*
 * Deletes the hosts within a domain that is gone, and tells its last sponsor by poll. One that is
 * still in use becomes automatic.
 */
void glue_delete_hosts(struct call *call, struct domain *domain);

#endif
