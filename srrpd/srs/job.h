/* Has srrpadm run a schedule. A job takes long, and needs libraries that the server does not load.
 */
#ifndef SRS_JOB_H
#define SRS_JOB_H

#include "common/config/config.h"
#include <sys/types.h>

/* A zeroed struct is no job. */
struct job {
    pid_t process; /* 0 once it has ended */
    int errors;    /* a file in memory that has its standard error; or 0 */
    bool has_failed;
};

/* Starts the srrpadm that lies beside this program. Returns NULL, or why it could not. */
const char *job_start(struct arena *arena, const struct config *config, int64_t schedule,
                      struct job *job);

/* Waits for a tenth of a second at most, so that a server can stop. */
void job_wait(struct job *job);

/* For a job that has ended: NULL, or the start of what srrpadm said as it failed. */
const char *job_fault(struct arena *arena, const struct job *job);

/* A job that is still running goes on by itself. */
void job_forget(struct job *job);

#endif
