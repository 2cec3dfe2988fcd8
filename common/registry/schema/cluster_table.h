/*
 * The record of a cluster: a list of name servers, which any number of one registrar's domains
 * share.
 */
#ifndef SCHEMA_CLUSTER_TABLE_H
#define SCHEMA_CLUSTER_TABLE_H

#include "common/registry/schema/table.h"

struct cluster {
    struct record record;
    int64_t id;
    const char *registrar;
    struct list entries; /* each is a name server as one line of text */
    int64_t in_use;
    int64_t automatic; /* no registrar asked for it, so it is removed with its last domain */
    int64_t unlisted;  /* a copy that only domains in redemption use */
    int64_t deleted;   /* kept only because inactive domains still name it */
    int64_t updated;   /* the latest change that counts as a change to its domains */
    const char *updated_by;
    /* While all of its registrar's domains are being moved: the copy that the moved ones share. */
    int64_t copied_to;
};

struct name_server {
    const char *name;
    struct list addresses;
};

/* An entry is the name and its addresses, with spaces between. */
struct name_server cluster_parse_entry(struct arena *arena, const char *entry);
const char *cluster_format_entry(struct arena *arena, const struct name_server *server);
const char *cluster_entry_name(struct arena *arena, const char *entry);

/* The names of the entries. `cluster` may be NULL, which has none. */
struct list cluster_names(struct arena *arena, const struct cluster *cluster);

/* The key is key_of_number of the id. */
extern const struct table cluster_table;
/*
 * Only a cluster that is in use is in clusters_by_host, so the first row found is always an answer.
 */
extern const struct index clusters_by_registrar, clusters_by_host;

/*
 * Every key in these ranges ends with a cluster's id. In the last two, it starts with a host's
 * name.
 */
struct range clusters_of_registrar(struct arena *arena, const char *registrar);
struct range clusters_naming(struct arena *arena, const char *host);
struct range clusters_naming_within(struct arena *arena, const char *name);

#endif
