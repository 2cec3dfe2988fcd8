/* Finding and saving schedules, and when each is due. */
#ifndef OBJECTS_SCHEDULE_H
#define OBJECTS_SCHEDULE_H

#include "common/registry/call/call.h"
#include "common/registry/schema/schedule_table.h"

/* So few that one transaction can read them all. */
#define SCHEDULE_OPEN_LIMIT 100

struct schedules {
    struct schedule **items;
    size_t count;
};

/* Those that have a run to come or to finish, by number. */
struct schedules schedule_load_open(struct call *call);

/* Open or ended. Refuses the call if there is none. */
struct schedule *schedule_find(struct call *call, int64_t number);

/* The highest number that a schedule has had, or 0. */
int64_t schedule_last_number(struct call *call);

/*
 * The first of its times after the start of its last run; or 0 if there is none. So a run that is
 * late stands for all the times that it has missed.
 */
int64_t schedule_next_run(struct arena *arena, const struct schedule *schedule);

bool schedule_is_due(const struct call *call, const struct schedule *schedule);

/* Saves an open schedule, and ends it if it has no run to come or to finish. */
bool schedule_save(struct call *call, struct schedule *schedule);

#endif
