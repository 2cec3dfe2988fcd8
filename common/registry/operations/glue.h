/* How clusters write the host table, which is the only source of glue, and who depends on it. */
#ifndef OPERATIONS_GLUE_H
#define OPERATIONS_GLUE_H

#include "common/registry/objects/cluster.h"
#include "common/registry/objects/domain.h"

/* NULL, and no refusal, if there is no such host. */
struct host *glue_load_host(struct call *call, const char *name);

/* Saves a host as made or changed by the call's caller. */
void glue_save_host(struct call *call, struct host *host);

/* Refuses a registrar if the operator has locked the host. */
bool glue_may_change_host(struct call *call, const struct host *host);

bool glue_check_address_count(struct call *call, const struct name_server *server);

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
 * Gives the host the server's addresses, if it has any. `host` is what the table has, or NULL.
 * `needed` says that the parent is delegated to it, so that it must be left with an address.
 */
bool glue_set_host(struct call *call, const struct domain *parent, struct host *host,
                   const struct name_server *server, bool needed);

/* Sets the hosts within the domain, and makes those missing under its sponsor's other domains. */
bool glue_attach(struct call *call, const struct domain *domain, const struct list *entries);

/* Sets the hosts under the domains of the cluster's owner, after its entries have changed. */
bool glue_follow_cluster(struct call *call, const struct cluster *cluster);

/*
 * Who is delegated to a host within the domain `name`, apart from that domain; or to exactly the
 * name `host`. A domain's name, a phrase for a zone of this registry, or NULL.
 */
const char *glue_dependant_of_domain(struct call *call, const char *name);
const char *glue_dependant_of_host(struct call *call, const char *host);

/* Adds the domains that are delegated to a name within `domain`, as cluster_list_users does. */
bool glue_list_dependants(struct call *call, const struct domain *domain, struct list *names,
                          size_t limit);

/* Sends one message to each registrar that has such a domain. It visits all: for the operator. */
void glue_warn_dependants(struct call *call, const struct domain *domain, const char *what);

/* The same, but not for the zones' own name servers, which a hold leaves in the zone. */
void glue_warn_of_hold(struct call *call, const struct domain *domain, const char *what);

/* That phrase, if one of the zones has `name`, or a name below it, as its own name server. */
const char *glue_dependent_zone(struct call *call, const char *name, bool or_below);

/* Refuses the call if the operator has locked a host within the domain. */
bool glue_may_delete_hosts(struct call *call, const struct domain *domain);
void glue_delete_hosts(struct call *call, const struct domain *domain);

#endif
