/* The run log: how each run of a job came out, and what other programs have had noted there. */
#ifndef OPERATIONS_RUN_LOG_H
#define OPERATIONS_RUN_LOG_H

#include "common/base/date.h"
#include "common/registry/call/call.h"

/* Text that an entry lacks is NULL. */
struct run_log_view {
    int64_t time, number; /* the number counts the entries of one second */
    const char *process, *parameters, *status, *control;
    const char *details; /* any text, also of several lines */
    int64_t started;
    int64_t schedule;      /* in a job's entry */
    const char *registrar; /* in one that a registrar has added */
};

/* Adds an entry, and fills in its number and its registrar. */
bool run_log_add(struct call *call, struct run_log_view *entry);

/* Returns false, and does not refuse, if the entry is no longer kept. */
bool run_log_find(struct call *call, int64_t time, int64_t number, struct run_log_view *entry);

/* The texts are patterns, and NULL matches all. */
struct run_log_filter {
    const char *process, *parameters;
    struct date_range times;
};

/* How far a walk over the log is. It starts zeroed. */
struct run_log_place {
    int64_t time, number;
    bool at_end;
};

struct run_log_page {
    struct run_log_view *items;
    size_t count;
};

/* The matches among the next few entries, oldest first. There may be none, although more follow. */
struct run_log_page run_log_read(struct call *call, const struct run_log_filter *filter,
                                 struct run_log_place *place);

/* Removes those of the next few entries whose time and creation are past message-retention. */
void run_log_trim(struct call *call, struct run_log_place *place);

#endif
