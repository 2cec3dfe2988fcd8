/*
 * The gate: a file whose flock lets one process at a time into the store, and which records
 * whether the last one came out. Functions that return false leave the cause in errno.
 */
#ifndef BERKELEY_GATE_H
#define BERKELEY_GATE_H

#include "common/base/common.h"

#define GATE_FILE "gate"

enum gate_mark {
    GATE_INSIDE = 'I', /* set on entry, and left if the holder dies or sees the files fail */
    GATE_CLEAN = 'C',
};

/* The file's content. It is never synced: after a power loss, `boot` differs. */
struct gate_state {
    uint64_t mark;
    uint64_t boot;       /* which boot of the machine wrote this */
    uint64_t generation; /* a new random number at each recovery */
    uint64_t files;      /* which data and region files were in use */
    uint64_t tables[2];  /* which files the log belongs to, by their contents; or 0 */
    uint64_t cache;      /* the cache-size that the regions were made with */
    uint64_t log;        /* how far the log is known to be on disk: file << 32 | offset */
    uint64_t synced;  /* 1 if no sync of a table can have failed since they were last read afresh */
    uint64_t keepers; /* processes that joined to stay and have not left */
    uint64_t stamp;   /* the ctime of the file in `log`, in nanoseconds */
};

struct gate {
    int descriptor; /* -1 while closed */
    bool held;
    struct gate_state state;
};

/* Waits at most `seconds` (then ETIMEDOUT) and reads the state. Opens `path` if need be. */
bool gate_enter(struct gate *gate, const char *path, int64_t seconds);

/* Sets the mark, and writes the whole state to the file. */
bool gate_mark(struct gate *gate, enum gate_mark mark);

/* Lets the next process in. The file stays open for the next turn, until gate_close. */
void gate_leave(struct gate *gate);
void gate_close(struct gate *gate);

/* While any process has pinned the logs, none is removed. */
bool gate_pin_logs(struct gate *gate, bool pinned);
bool gate_logs_pinned(const struct gate *gate);

/* A number that differs for each boot of the machine. */
uint64_t gate_this_boot(void);

#endif
