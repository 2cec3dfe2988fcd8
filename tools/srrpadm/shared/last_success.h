/*
 * When each of the operator's regular jobs last succeeded, for `srrpadm metrics`. The times are in
 * the store, so that all servers share them. They are not records, and no dump has them.
 */
#ifndef SHARED_LAST_SUCCESS_H
#define SHARED_LAST_SUCCESS_H

#include "tools/srrpadm/shared/admin.h"

enum regular_job {
    REGULAR_MAINTAIN,
    REGULAR_BACKUP,
    REGULAR_ZONE,    /* has a time for each zone */
    REGULAR_DEPOSIT, /* has a time for each zone */
};

const char *last_success_job_name(enum regular_job job);

/*
 * Records that the job has just succeeded, in a transaction of its own. `zone` is NULL for a job of
 * the whole registry. A failure is only a warning, since the job's own work is done.
 */
void last_success_record(struct admin *admin, enum regular_job job, const struct config_zone *zone);

/* The time that was last recorded, or 0. */
int64_t last_success_read(struct call *call, enum regular_job job, const struct config_zone *zone);

#endif
