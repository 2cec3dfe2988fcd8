/* The deposits of a zone that the store knows, and that a differential one can therefore follow. */
#ifndef ESCROW_HISTORY_H
#define ESCROW_HISTORY_H

#include "common/registry/schema/deposit_table.h"
#include "tools/srrpadm/shared/admin.h"

/* How many are kept. */
#define DEPOSIT_HISTORY_LIMIT 100

struct deposit_history {
    const char *zone;                /* as people write it */
    struct deposit_record *deposits; /* newest first */
    size_t count;
};

/* The functions that return false have said why. */
bool deposit_history_read(struct admin *admin, const struct config_zone *zone,
                          struct deposit_history *history);

/* Each is NULL if there is none. */
const struct deposit_record *deposit_history_latest(const struct deposit_history *history);
const struct deposit_record *deposit_history_find(const struct deposit_history *history,
                                                  const char *id);

/* Says that there is no deposit with this id, and which there are. Returns false. */
bool deposit_history_refuse(const struct deposit_history *history, const char *id);

/* The record of the next deposit, with a new id. It is not saved. */
struct deposit_record
deposit_history_next(struct arena *arena, const struct deposit_history *history, int64_t watermark);

/*
 * Saves the record, and forgets the deposits with a number below `oldest`. Fails if another run has
 * added a deposit since the history was read.
 */
bool deposit_history_add(struct admin *admin, const struct deposit_record *deposit, int64_t oldest);

#endif
