/* What a zone file holds for the registry: its delegations, and a list of what is left out. */
#ifndef SRRPADM_IMPORT_PLAN_H
#define SRRPADM_IMPORT_PLAN_H

#include "common/registry/import.h"

struct import_plan {
    struct arena *arena;
    const char *zone;

    /* Set by import_plan_read. */
    struct import_delegation *delegations;
    size_t count;
    struct import_set *sets; /* sorted by their names */
    size_t set_count;
    struct list notes;    /* each starts with a line's number and a colon */
    struct list left_out; /* the names that have NS records in the file, but no delegation here */
    size_t signature_records;
    size_t unended_line; /* of a last record that has no line end, or 0 */
    int64_t serial;      /* of the SOA, or -1 */
};

/* Returns NULL, or "LINE: what is wrong" if the file is malformed. `text` is cut up in place. */
const char *import_plan_read(struct import_plan *plan, char *text);

/* The plan's set with these names, or NULL. */
struct import_set *import_plan_find_set(const struct import_plan *plan, const char *names);

#endif
