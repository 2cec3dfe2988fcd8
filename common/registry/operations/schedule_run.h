/*
 * The runs of schedules. A run is claimed in one transaction and finished in another, and while a
 * job has a claim, none of its schedules gets another. The job's work lies between the two.
 */
#ifndef OPERATIONS_SCHEDULE_RUN_H
#define OPERATIONS_SCHEDULE_RUN_H

#include "common/registry/operations/schedule_view.h"

/* A runner must be gone this many seconds after its claim, so that other machines can rely on it.
 */
#define SCHEDULE_RUN_SECONDS DATE_HOUR

struct schedule_runner {
    const char *machine;
    /*
     * The name of a lock that it holds, and that all runners of this job on its machine take; or
     * NULL. So a claim which has the same machine and lock is that of a process that has died.
     */
    const char *lock;
};

struct schedule_claim {
    int64_t number; /* of the schedule; 0 if none was claimed */
    int64_t since;
    const char *busy_on; /* the machine whose run was in the way, in the call's arena; or NULL */
};

/* A bit for each enum job that has a schedule which is due or claimed. */
unsigned schedule_run_find_jobs(struct call *call);

/*
 * Claims the job's first schedule that is due and has a number from `least` to `most`. Before
 * that, it writes a failure to the run log for a run that was killed, which stays due.
 */
struct schedule_claim schedule_run_claim(struct call *call, enum job job,
                                         const struct schedule_runner *runner, int64_t least,
                                         int64_t most);

/* Writes the run to the run log, and gives up the claim. A run that failed is not tried again. */
bool schedule_run_finish(struct call *call, const struct schedule_claim *claim, bool succeeded,
                         const char *details);

/* Removes those of the next few ended schedules whose end is past message-retention. */
void schedule_run_trim(struct call *call, struct schedule_place *place);

#endif
