/* What a zone file holds for the registry: its delegations, and a list of what is left out. */
#ifndef IMPORT_PLAN_H
#define IMPORT_PLAN_H

#include "common/registry/operations/import.h"

struct import_plan {
    struct arena *arena;
    const struct config *config;
    const char *zone;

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

/* The plan's set with these names, or NULL. */
struct import_set *import_plan_find_set(const struct import_plan *plan, const char *names);

#endif
