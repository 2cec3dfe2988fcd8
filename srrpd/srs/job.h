/* Has srrpadm run a schedule. A job takes long, and needs libraries that the server does not load.
 */
#ifndef SRS_JOB_H
#define SRS_JOB_H

#include "common/config/config.h"
#include <sys/types.h>

/* Starts the srrpadm that lies beside this program. Returns its process id, or 0 with the cause in
 * errno. */
pid_t job_start(struct arena *arena, const struct config *config, int64_t schedule);

/* Waits for a tenth of a second at most, so that a server can stop. Returns whether the job has
 * ended. */
bool job_wait(pid_t process);

#endif
