/*
 * Ordered tables of text, in transactions. Keys are printable ASCII and sort by their bytes.
 *
 * A store remembers its first failure. After one, reads find nothing, writes do nothing and the
 * commit becomes an abort, so a transaction reads as a straight line and is judged at its end.
 */
#ifndef STORE_STORE_H
#define STORE_STORE_H

#include "common/store/types.h"

#define STORE_FORMAT 2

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
 * As store_transact with STORE_WRITE, for a note that a failover may lose, such as a job's time. It
 * must depend on nothing that it reads. It does not wait for a standby, so a job that changes
 * nothing else runs on while that is away.
 */
bool store_write_note(struct store *store, bool (*work)(void *), void *argument);

/*
 * Transactions between these two share one turn at the store and one flush. Nothing that they
 * wrote or read may be told to anyone unless store_end_batch returns true.
 */
void store_begin_batch(struct store *store);
bool store_end_batch(struct store *store);

/*
 * Says which key of the state the next transaction will read first, so that an engine at the other
 * end of a connection can send it along with the store's header. `arena` must outlast that
 * transaction.
 */
void store_expect_read(struct store *store, struct arena *arena, const struct store_table *table,
                       const char *key);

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
 * The next serial number for a table whose keys each start with one. It is higher than any that has
 * been committed, and taking it makes no transaction wait for another. Numbers may be skipped, and
 * they may be committed out of order. A store has one such table.
 */
int64_t store_next_serial(struct store *store, struct arena *arena,
                          const struct store_table *table);

/* The highest serial number in the table; 0 if it is empty. */
int64_t store_last_serial(struct store *store, struct arena *arena,
                          const struct store_table *table);

/*
 * Makes the serial numbers go on from the table's highest, after rows were written with their own.
 */
void store_resume_serials(struct store *store, struct arena *arena,
                          const struct store_table *table);

/* Makes the transaction's next serial numbers, and all later ones once it has used one, higher than
 * `number`. */
void store_skip_serials(struct store *store, struct arena *arena, const struct store_table *table,
                        int64_t number);

/*
 * Running counts, whose names are like keys. Adding to one reads nothing that another transaction
 * could change, and so makes none wait. A store keeps them from its creation or its last reset;
 * until then, adding does nothing.
 */
bool store_keeps_counts(const struct store *store);
void store_add_to_count(struct store *store, struct arena *arena, const char *name, int64_t amount);
void store_reset_counts(struct store *store, struct arena *arena);

/* All counts that are not 0, sorted by name. */
struct store_counts store_read_counts(struct store *store, struct arena *arena);

/* Returns whether the store has an earlier format, or an upgrade that has not finished. */
bool store_needs_upgrade(const struct store *store);

/*
 * How far an upgrade is, as one line of the upgrade's own; or NULL if none is under way. Setting
 * it, also to NULL, gives the store the current format, so that earlier releases keep out.
 */
const char *store_upgrade_progress(const struct store *store);
void store_set_upgrade_progress(struct store *store, struct arena *arena, const char *progress);

/*
 * While a store has a loading mark, it opens only with STORE_FOR_LOAD. The mark is a number that
 * tells one load from another; 0 is none.
 */
void store_set_loading_mark(struct store *store, struct arena *arena, int64_t mark);
int64_t store_loading_mark(const struct store *store);

/*
 * Tables that most transactions would have to read, and that most registries leave empty. The
 * header, which is read anyway, says which of them are in use. The numbers are stored.
 */
enum store_feature {
    STORE_PARAMETERS = 1,
    STORE_PRICES = 2,
    STORE_NAME_PRICES = 4,
};

bool store_uses(const struct store *store, enum store_feature feature);

/* Whoever puts a row into such a table must call this too. */
void store_start_using(struct store *store, struct arena *arena, enum store_feature feature);

#endif
