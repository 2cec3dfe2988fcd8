/* Runs the schedules that are due. Both functions return whether every run succeeded. */
#ifndef COMMANDS_RUNNER_H
#define COMMANDS_RUNNER_H

#include "tools/srrpadm/shared/admin.h"

/* Those of the jobs from `first` to `last`, each once. It leaves out a job that is running. */
bool runner_run_due(struct admin *admin, enum job first, enum job last);

/* One schedule, which must be due. It waits for another run of the same job. */
bool runner_run_one(struct admin *admin, int64_t number);

#endif
