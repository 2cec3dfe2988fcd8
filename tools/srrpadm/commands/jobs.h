/* The work of the five jobs. None is given its parameters, which only tell schedules apart. */
#ifndef COMMANDS_JOBS_H
#define COMMANDS_JOBS_H

#include "tools/srrpadm/shared/admin.h"

/* Returns whether all of it succeeded. Adds a line to `details` for each result and each message.
 */
bool jobs_perform(struct admin *admin, enum job job, struct buffer *details);

#endif
