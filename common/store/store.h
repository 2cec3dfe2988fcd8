/*
 * Ordered tables of text, in transactions. Keys are printable ASCII and sort by their bytes.
 *
 * A store remembers its first failure. After one, reads find nothing, writes do nothing and the
 * commit becomes an abort, so a transaction reads as a straight line and is judged at its end.
 */
#ifndef STORE_STORE_H
#define STORE_STORE_H

#include "common/config/config.h"

#define STORE_FORMAT 1

/* The table file in which a table is stored. The journal has the tables that record the past. */
enum store_file {
    STORE_STATE,
    STORE_JOURNAL,
    STORE_FILES,
};

struct store_table {
    const char *name;
    enum store_file file;
};

enum store_mode {
    STORE_READ,
    STORE_WRITE,     /* even with nothing to change, it waits until what it found is durable */
    STORE_MAY_WRITE, /* for a job that often finds nothing to do: a read, and if need be a write */
};

enum store_flags {
    STORE_KEEP_OPEN = 1,  /* for a process that will run many transactions */
    STORE_UNTIL_EXIT = 2, /* for one that exits after a request: the kernel tidies up faster */
    STORE_FOR_LOAD = 4,   /* opens a store even though a load into it has not finished */
};

struct store_row {
    const char *key, *value;
};

struct store_rows {
    struct store_row *rows;
    size_t count;
};

/* Up to `limit` keys that start with `prefix`, from just past `after` unless that is NULL. */
struct store_range {
    const char *prefix, *after;
    size_t limit;
    bool backwards;
};

struct store;

/* Touches nothing until the store is first used, and so cannot fail. `config` must outlive it. */
struct store *store_open(const struct config *config, unsigned flags);
void store_close(struct store *store);

/* What failed, in words for the operator; or NULL. The next operation on the store clears it. */
const char *store_error(const struct store *store);

/* Makes an empty registry. Fails if there is one, or what is left of one. */
bool store_create(struct store *store);

/*
 * Runs `work` in a serializable transaction, and commits if it returns true. It may be run more
 * than once, so it must leave no mark outside the store. False means that the store failed; a
 * change may then be applied or not, but never in part. True means that the change is on disk.
 */
bool store_transact(struct store *store, enum store_mode mode, bool (*work)(void *),
                    void *argument);

/*
 * Transactions between these two share one turn at the store and one flush. Nothing that they
 * wrote or read may be told to anyone unless store_end_batch returns true.
 */
void store_begin_batch(struct store *store);
bool store_end_batch(struct store *store);

/* The rest of these are for use inside a transaction. Results are allocated in `arena`. */

/* The value, or NULL. */
const char *store_get(struct store *store, struct arena *arena, const struct store_table *table,
                      const char *key);
void store_put(struct store *store, struct arena *arena, const struct store_table *table,
               const char *key, const char *value);
void store_delete(struct store *store, struct arena *arena, const struct store_table *table,
                  const char *key);
struct store_rows store_scan(struct store *store, struct arena *arena,
                             const struct store_table *table, struct store_range range);

/* Takes back all that the transaction has written. What it has read must be read again. */
void store_restart(struct store *store);

/* The counter behind cluster ids. No number is given out twice, but numbers may be skipped. */
int64_t store_next_number(struct store *store, struct arena *arena);
int64_t store_last_number(struct store *store, struct arena *arena);
void store_set_last_number(struct store *store, struct arena *arena, int64_t number);

/*
 * While a store has a loading mark, it opens only with STORE_FOR_LOAD. The mark is a number that
 * tells one load from another; 0 is none.
 */
void store_set_loading_mark(struct store *store, struct arena *arena, int64_t mark);
int64_t store_loading_mark(const struct store *store);

#endif
