/* What a zone file holds for the registry: its delegations, and a list of what is left out. */
#ifndef IMPORT_PLAN_H
#define IMPORT_PLAN_H

#include "common/config/config.h"
#include "common/registry/schema/cluster_table.h"

/* A list of name servers that delegations share. */
struct import_set {
    const char *names; /* sorted, with spaces between */
};

struct import_delegation {
    const char *name;
    struct import_set *set;
    struct list ds;
    struct name_server *hosts;
    size_t host_count;
    bool incomplete; /* one of its records in the file could not be taken */
};

struct import_plan {
    struct arena *arena;
    const struct config *config;
    const char *zone;
    bool keep_old_names; /* names that IDNA2008 refuses are taken too */

    /* Set by import_plan_read. */
    struct import_delegation *delegations; /* sorted by their names' keys */
    size_t count;
    struct import_set *sets; /* sorted by their names */
    size_t set_count;
    struct list notes;    /* each starts with PATH:LINE: */
    struct list left_out; /* the names that have NS records in the file, but no delegation here */
    size_t signature_records;
    struct list unended; /* the PATH:LINE of each file's last record, if that has no line end */
    int64_t serial;      /* of the SOA, or -1 */
};

/* Returns NULL, or "PATH:LINE: what is wrong" in a malformed file. `text` is cut up in place. */
const char *import_plan_read(struct import_plan *plan, const char *path, char *text);

#endif
