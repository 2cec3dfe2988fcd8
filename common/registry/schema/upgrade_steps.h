/* What the upgrade to format 2 does to each record. upgrade.c runs these steps, in their order. */
#ifndef SCHEMA_UPGRADE_STEPS_H
#define SCHEMA_UPGRADE_STEPS_H

#include "common/registry/call/call.h"
#include "common/registry/schema/key.h"

struct upgrade_step {
    const char *name; /* in the stored progress */
    const char *doing;
    const struct store_table *table;
    /*
     * Converts one row. `serial` is the last number that the upgrade has given to an event or an
     * id.
     */
    void (*convert)(struct call *call, struct store_row row, int64_t *serial);
};

/* Ends with a NULL name. */
extern const struct upgrade_step upgrade_steps[];

#endif
