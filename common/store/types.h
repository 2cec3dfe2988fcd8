/* The types that the store's users and its back ends share. */
#ifndef STORE_TYPES_H
#define STORE_TYPES_H

#include "common/config/config.h"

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
    STORE_ANY_FORMAT = 8, /* opens a store even though it needs an upgrade */
    STORE_KEEP_CONNECTION = 16, /* to a database server, for a request of several transactions */
};

struct store_row {
    const char *key, *value;
};

struct store_rows {
    struct store_row *rows;
    size_t count;
};

struct store_count {
    const char *name;
    int64_t value;
};

struct store_counts {
    struct store_count *items;
    size_t count;
};

/* Up to `limit` keys that start with `prefix`, from just past `after` unless that is NULL. */
struct store_range {
    const char *prefix, *after;
    size_t limit;
    bool backwards;
};

#endif
