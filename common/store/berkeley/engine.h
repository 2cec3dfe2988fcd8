/*
 * The state that the files of the Berkeley DB back end share, and how they report an error: they
 * fail the store, and return false or NULL. docs/architecture.md explains the scheme.
 */
#ifndef BERKELEY_ENGINE_H
#define BERKELEY_ENGINE_H

#include "common/store/backend.h"
#include "common/store/berkeley/gate.h"
#include "common/store/berkeley/library.h"

#include <sys/stat.h>

#define BERKELEY_MEBIBYTE (1024U * 1024U)

/* The name of each table file. */
extern const char *const berkeley_files[STORE_FILES];

struct berkeley {
    const char *folder;
    DB_ENV *environment;
    DB *tables[STORE_FILES];
    DB_TXN *transaction;     /* begun at the first write */
    char library_error[256]; /* the library's first error message since the last berkeley_ok */
    bool half_recovered;     /* a recovery could not write its closing checkpoint */
    struct stat owner;       /* of the database folder */

    /* For the live store. */
    const char *gate_path;
    const char *regions; /* the folder of the library's region files */
    struct gate gate;
    struct library_heap heap;
    uint64_t boot;         /* as gate_this_boot gives it */
    uint64_t generation;   /* the gate's, at this process's last turn; 0 before its first */
    bool unflushed;        /* there are commits that are not yet on disk */
    bool broken;           /* the library has failed in this turn */
    char batch_error[512]; /* why the running batch cannot be relied on */

    /* For a copy, which is a private folder that lives as long as its store. */
    bool is_copy;
    bool writable;   /* it has a log, and takes transactions */
    int folder_lock; /* a locked descriptor of that folder, or -1 */
};

/* The store's state, which is made at the first call. */
struct berkeley *berkeley_of(struct store *store);

/*
 * Returns whether `code`, a result of the library, is 0. If it is not, this sets `broken` and fails
 * the store with "cannot DOING in FOLDER: CAUSE".
 */
bool berkeley_ok(struct store *store, int code, const char *doing);

/* Fails the store with "cannot DOING PATH" and the cause in errno. Always returns false. */
bool berkeley_fail_on_file(struct store *store, const char *doing, const char *path);

#endif
