/* What the store has of the zones: their serials, the operator's own names, and the block list. */
#ifndef SCHEMA_ZONE_TABLE_H
#define SCHEMA_ZONE_TABLE_H

#include "common/registry/schema/table.h"

struct block {
    struct record record;
    const char *name;
};

struct zone_state {
    struct record record;
    const char *name, *fingerprint; /* the root's name is "." here */
    int64_t serial, delegations;
    struct list own_names, own_subtrees, own_ds; /* see operations/own_names.h */
};

/* The key of each is the name as it is written. */
extern const struct table block_table, zone_table;
extern const struct index zones_by_own_name;

/* What one of the operator's records takes: its name, all below it as well, or only a DS. */
enum own_kind {
    OWN_NAME,
    OWN_SUBTREE,
    OWN_DS,
};

/* The key in zones_by_own_name. `zone` is as zone_state has it. */
const char *own_name_key(struct arena *arena, const char *name, enum own_kind kind,
                         const char *zone);

struct range own_names_within(struct arena *arena, const char *name);

#endif
