/* What this process sets in libdb as a whole, to make up for what the library cannot do. */
#ifndef BERKELEY_LIBRARY_H
#define BERKELEY_LIBRARY_H

#include "common/base/common.h"

#include <db.h>

/* A page is one block of the file system, so that the disk writes all of it or none. */
#define LIBRARY_PAGE_BYTES 4096

/* A list of the library's allocations. A zeroed struct is an empty one. */
struct library_heap {
    struct library_heap *next, *previous;
};

/* Until the next call, what the library allocates is listed in `heap`, unless that is NULL. */
void library_use_heap(struct library_heap *heap);

/* Frees all that is listed. No handle that was made with `heap` may be in use. */
void library_empty_heap(struct library_heap *heap);

/* Frees what a statistics call returned. */
void library_free(void *memory);

/*
 * Drops an environment and its tables without reading or writing any of their files. The library
 * can only do that after a panic, and then gives back neither its memory nor its mappings.
 */
void library_abandon(DB_ENV *environment, struct library_heap *heap);

/*
 * Sets whether a blank page of a table is accepted. It is damage, except to a recovery, which may
 * have yet to write it. Returns whether a blank page has been read since the last call.
 */
bool library_allow_holes(bool allowed);

/*
 * Turns read-ahead off for a live table file. Linux would cache what it reads ahead in pieces of up
 * to 2 MiB, and then walk through the whole piece for each page that a checkpoint writes.
 */
void library_cache_by_page(int descriptor);

/* Turns the library's syncs off and on, for work on a copy that need not survive a crash. */
void library_skip_syncs(bool skip);

#endif
