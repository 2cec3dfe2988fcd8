/*
 * Takes a store from format 1 to format 2, a batch in each transaction. Its progress is committed
 * with each batch, and nothing depends on the clock. So it can be killed and run again, and comes
 * to the same result.
 */
#ifndef SCHEMA_UPGRADE_H
#define SCHEMA_UPGRADE_H

#include "common/registry/call/call.h"

struct upgrade_batch {
    const char *doing; /* in words, for a progress line; NULL if the store was current */
    size_t rows;
    struct list faults; /* the records that could not be read, and are left as they were */
    bool finished;
};

/* For a store that is open with STORE_ANY_FORMAT. It writes nothing to one that is current. */
void upgrade_run_batch(struct call *call, struct upgrade_batch *batch);

/* Marks a store into which records of format 1 are being loaded, so that it will be upgraded. */
void upgrade_mark_as_due(struct call *call);

#endif
