/* Clusters: a registrar's list of name servers, which any number of its domains may share. */
#ifndef OBJECTS_CLUSTER_H
#define OBJECTS_CLUSTER_H

#include "common/registry/schema/tables.h"

#define CLUSTER_ADDRESS_LIMIT 13 /* of one name server */

/*
 * A change of name servers goes into the history of its domains, unless there are more than this.
 */
#define CLUSTER_HISTORY_LIMIT 100

struct name_server {
    const char *name;
    struct list addresses;
};

/* An entry is a name server as one line of text. */
struct name_server cluster_parse_entry(struct arena *arena, const char *entry);
const char *cluster_format_entry(struct arena *arena, const struct name_server *server);
const char *cluster_entry_name(struct arena *arena, const char *entry);

/* The names in a domain's cluster; none if it has no cluster. */
struct list cluster_names_of(struct call *call, const struct domain *domain);

/* The stored form of a name server's name. */
const char *cluster_parse_host_name(struct call *call, const char *what, const char *text);

/* Refuses too few or too many entries, and a name that is there twice. */
bool cluster_check_entries(struct call *call, const struct list *entries);

/* The number that a cluster-id spells, or -1 for an id that no cluster can have. */
int64_t cluster_parse_id(struct call *call, const char *text);

/* Refuses the call unless the cluster exists and is the caller's. */
struct cluster *cluster_find_own(struct call *call, int64_t id);

/* The cluster that a record names, which must be there, even if it is marked as deleted. */
struct cluster *cluster_load(struct call *call, int64_t id);
struct cluster *cluster_of(struct call *call, const struct domain *domain);

/* Gives `cluster` a new id, and saves it. The entries are not checked. */
int64_t cluster_add(struct call *call, struct cluster cluster);

/* The commands, for the caller's own clusters. cluster_create returns the id, or 0. */
int64_t cluster_create(struct call *call, const struct list *entries);
bool cluster_set_entries(struct call *call, int64_t id, const struct list *entries);
bool cluster_delete(struct call *call, int64_t id);

/* Refuses the call if a domain that uses the cluster is locked: it would change too. */
bool cluster_may_change(struct call *call, int64_t id);

/*
 * Adds the cluster's domains to `names`. False, and some may be left out, if that passes `limit`.
 */
bool cluster_list_users(struct call *call, int64_t id, struct list *names, size_t limit);

/* Adds `what` to the history of each of its domains; of none, if they are more than `limit`. */
void cluster_note_change(struct call *call, int64_t id, const char *what, size_t limit);

/* The name of a domain that uses the cluster and is not `except`, which may be NULL; or NULL. */
const char *cluster_other_user(struct call *call, int64_t id, const char *except);

/* A domain has begun to use a cluster, as after its restore, or has ceased to. */
void cluster_note_user(struct call *call, const struct domain *domain);
void cluster_note_leaver(struct call *call, int64_t id);

#endif
