/* Opens and closes the library's handles: the environment, and one for each table file. */
#ifndef BERKELEY_ENVIRONMENT_H
#define BERKELEY_ENVIRONMENT_H

#include "common/store/berkeley/engine.h"

struct berkeley_log {
    uint64_t end, on_disk; /* places in the log: file << 32 | offset */
    uint64_t bytes;        /* logged since the last checkpoint */
};

/*
 * Opens the environment whose regions are in `home`, with the library's `flags`. Even after a
 * failure there may be a handle to close or abandon.
 */
bool berkeley_open_environment(struct store *store, const char *home, uint32_t flags);

/* Reads how far the open environment's log goes. */
bool berkeley_read_log(struct store *store, struct berkeley_log *log);

/* Opens a table file. The live store refuses one that the gate does not know as the registry's. */
DB *berkeley_open_table(struct store *store, enum store_file file, uint32_t flags);

/* The handle of a table file, which is opened at its first use. */
DB *berkeley_table(struct store *store, enum store_file file);

/* Closes the table files that are open, and leaves their changed pages in the cache. */
void berkeley_close_tables(struct store *store);

/* Closes the table files and the environment, if they are open. */
void berkeley_close_environment(struct store *store);

/* Drops all handles without writing to any file, for when the files cannot be trusted. */
void berkeley_abandon(struct store *store);

#endif
