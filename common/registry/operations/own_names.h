/*
 * The names that the operator's `records` file has. Only `srrpadm zone` reads that file, so it
 * leaves them in the store, where a registration can look them up.
 */
#ifndef OPERATIONS_OWN_NAMES_H
#define OPERATIONS_OWN_NAMES_H

#include "common/registry/call/call.h"

/* The lists are sorted, and have no repeats. */
struct own_names {
    struct list names;    /* each has a record other than DS */
    struct list subtrees; /* each has an NS or a DNAME, which hides all that lies below it */
    struct list ds;       /* each has a DS, which fits no new registration but displaces none */
};

/* Returns whether a delegation of `name` could not be published beside these records. */
bool own_names_displace(const struct own_names *own, const char *name);

/* Replaces the names that the store has for the zone. */
void own_names_save(struct call *call, const struct config_zone *zone, const struct own_names *own);

/* Refuses the call if the saved names displace `name`, which lies in `zone`. */
bool own_names_allow(struct call *call, const struct config_zone *zone, const char *name);

/* Refuses the call if any saved name is at or below `name`, whose holder would answer for it. */
bool own_names_allow_above(struct call *call, const struct config_zone *zone, const char *name);

#endif
