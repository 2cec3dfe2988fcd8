/* One unchanging state of a store, for long reads, backups and restores. Requests go on. */
#ifndef STORE_SNAPSHOT_H
#define STORE_SNAPSHOT_H

#include "common/store/store.h"

/*
 * Both return a store that takes STORE_READ transactions and is ended by store_close; or NULL,
 * with the cause in store_error(store). Unless `whole`, the snapshot may lack the journal.
 */
struct store *snapshot_take(struct store *store, bool whole);
struct store *snapshot_from_backup(struct store *store, const char *folder);

/* Verifies the engine's own pages. */
bool snapshot_verify(struct store *snapshot);

/*
 * Lets a snapshot from a backup take STORE_WRITE transactions, so that it can be upgraded before it
 * is restored. It must be made read-only again first, which puts the changes on disk.
 */
bool snapshot_set_writable(struct store *snapshot, bool writable);

/* Writes a whole snapshot into `folder`, which exists and is empty, and puts it on disk. */
bool snapshot_save(struct store *snapshot, const char *folder);

/*
 * Makes a snapshot from a backup the registry, in one step. A registry that is there already is
 * refused unless `replace`; then its files are moved to a folder that `kept` names.
 */
bool snapshot_restore(struct store *store, struct store *snapshot, bool replace, const char **kept);

/* NULL if this store makes its own backups; otherwise what to use instead. */
const char *snapshot_backup_advice(struct store *store);

#endif
