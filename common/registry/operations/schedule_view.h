/* Looking schedules up. */
#ifndef OPERATIONS_SCHEDULE_VIEW_H
#define OPERATIONS_SCHEDULE_VIEW_H

#include "common/registry/operations/run_log.h"
#include "common/registry/schema/schedule_table.h"

enum schedule_state {
    SCHEDULE_WAITING,
    SCHEDULE_DUE,
    SCHEDULE_RUNNING, /* or its run was killed, and no other has found that out yet */
    SCHEDULE_ENDED,
    SCHEDULE_CANCELLED,
};
extern const char *const schedule_state_words[];

/* Text that it lacks is NULL, and a time that it lacks is 0. */
struct schedule_view {
    int64_t number;
    const char *process, *parameters;
    const char *frequency; /* "once" if it has none */
    enum schedule_state state;
    int64_t first_run, final_run, last_run, next_run;
    struct schedule_author created, updated, cancelled;
    int64_t creator_number, canceller_number;
};

struct schedule_view schedule_view_of(struct call *call, const struct schedule *schedule);

/* The texts are patterns, and NULL matches all. */
struct schedule_filter {
    const char *process, *parameters;
    bool has_first_run, has_active_on;
    int64_t first_run;
    int64_t active_on; /* lies from its first run to its final one */
};

/* How far a walk over the schedules is. It starts zeroed. */
struct schedule_place {
    int64_t number;
    bool at_end;
};

struct schedule_page {
    struct schedule_view *items;
    size_t count;
};

/* The matches among the next few schedules, by number. There may be none, although more follow. */
struct schedule_page schedule_view_read(struct call *call, const struct schedule_filter *filter,
                                        struct schedule_place *place);

/*
 * The run log's entry for the schedule's last run. If no run has finished, an entry that is not in
 * the log, and says how things stand.
 */
bool schedule_view_outcome(struct call *call, int64_t number, struct run_log_view *entry);

#endif
