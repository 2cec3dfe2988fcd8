/* What a storage engine provides. Keys here are whole: the table's name, a space, the key. */
#ifndef STORE_BACKEND_H
#define STORE_BACKEND_H

#include "common/store/types.h"

#include <stdio.h>

#define STORE_FORMAT_KEY "meta format"

struct store {
    const struct store_backend *backend;
    const struct config *config;
    unsigned flags;
    void *engine; /* the back end's own; NULL until it needs one */
    struct arena arena;
    enum store_mode mode; /* STORE_READ or STORE_WRITE */
    bool tried_to_write;  /* in a read */
    int attempt;          /* of the running transaction, from 0 */
    bool in_batch;
    bool is_note;        /* the transaction is that of store_write_note */
    bool format_checked; /* the back end clears it whenever another process may have been in */
    struct store_header {
        int64_t format, loading_mark, in_use;
        bool has_counts;
        char upgrade[1024]; /* its progress; empty if none is under way */
    } header;
    const char *expected; /* the whole key that store_expect_read has named, or NULL */
    int64_t serial;       /* the last that this transaction has taken, or 0 */
    bool failed;
    bool again; /* the failure left no trace, and another attempt may succeed */
    char error[512];
};

/* Keys from `low` up to, but without, `high`. */
struct store_bounds {
    const char *low, *high;
    size_t limit;
    bool backwards;
};

/*
 * Each reports an error through store_fail. None but end, end_batch and close is called after it.
 */
struct store_backend {
    void (*create)(struct store *store, const char *format);
    void (*begin)(struct store *store);
    void (*restart)(struct store *store);
    void (*end)(struct store *store, bool commit);
    void (*end_batch)(struct store *store); /* may be NULL */
    void (*close)(struct store *store);

    const char *(*get)(struct store *store, struct arena *arena, enum store_file file,
                       const char *key);
    /* A NULL value deletes. */
    void (*put)(struct store *store, enum store_file file, const char *key, const char *value);
    void (*scan)(struct store *store, struct arena *arena, enum store_file file,
                 const struct store_bounds *bounds, struct store_rows *rows);
    int64_t (*last_number)(struct store *store, struct arena *arena);
    int64_t (*next_number)(struct store *store, struct arena *arena);
    void (*set_last_number)(struct store *store, struct arena *arena, int64_t number);

    /* Both may be NULL, for an engine whose transactions run one at a time. */
    int64_t (*next_serial)(struct store *store, struct arena *arena);
    void (*set_last_serial)(struct store *store, struct arena *arena, int64_t serial);

    /* These three may be NULL for such an engine too. Each count is then a row of the state. */
    void (*add_to_count)(struct store *store, const char *name, int64_t amount);
    void (*reset_counts)(struct store *store);
    /* Gives the names as keys, in order, and the counts as decimal values. */
    void (*read_counts)(struct store *store, struct arena *arena, struct store_rows *rows);

    /* `copy` is a new store on the same configuration, for the back end to fill in. */
    void (*snapshot)(struct store *store, struct store *copy, bool whole);
    void (*verify)(struct store *copy); /* may be NULL */

    /* A back end has either the advice or the four functions. */
    const char *backup_advice;
    void (*save)(struct store *copy, const char *folder);
    void (*open_backup)(struct store *copy, const char *folder);
    void (*set_writable)(struct store *copy, bool writable);
    const char *(*restore)(struct store *store, struct store *copy, bool replace);
};

extern const struct store_backend berkeley_backend;

/* A back end that is loaded when needed exports one of these, named store_module. */

struct store_module {
    const char *version;
    const struct store_backend *backend;
};

/* The back end that the configuration asks for; or NULL, having failed the store. */
const struct store_backend *store_find_backend(struct store *store);

/* Records the failure, unless there is one already. Always returns false. */
static inline PRINTF(2, 3) bool store_fail(struct store *store, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!store->failed)
        vsnprintf(store->error, sizeof store->error, format, arguments);
    va_end(arguments);
    store->failed = true;
    return false;
}

static inline void store_add_row(struct arena *arena, struct store_rows *rows, const char *key,
                                 const char *value)
{
    rows->rows = arena_grow(arena, rows->rows, rows->count, sizeof *rows->rows);
    rows->rows[rows->count++] = (struct store_row){key, value};
}

/* Clears the last failure, and returns whether the store has a back end to work with. */
bool store_prepare(struct store *store);

#endif
