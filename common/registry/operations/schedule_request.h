/* Making, changing and cancelling schedules. The author of a change is taken from the call. */
#ifndef OPERATIONS_SCHEDULE_REQUEST_H
#define OPERATIONS_SCHEDULE_REQUEST_H

#include "common/registry/operations/schedule_view.h"

struct schedule_request {
    /* These three name a schedule. Empty parameters are none. */
    const char *process, *parameters;
    int64_t first_run;

    int64_t first_day;     /* the date of first_run, in the time zone in which it was given */
    const char *frequency; /* may be NULL, except to create */
    bool has_final_run;
    int64_t final_run;
};

/* A first run in the past is RESULT_BAD_DATE, and a final one before it RESULT_BAD_RANGE. */
bool schedule_request_create(struct call *call, const struct schedule_request *request,
                             struct schedule_view *view);

/* A schedule that runs once: at first_run, or now if that is past. */
bool schedule_request_once(struct call *call, const struct schedule_request *request,
                           struct schedule_view *view);

/*
 * Changes the schedule that the request names. If there is none, then the only one with that
 * process and those parameters, which takes the request's first run.
 */
bool schedule_request_update(struct call *call, const struct schedule_request *request,
                             struct schedule_view *view);

/* No run starts after this. One that is under way goes on to its end. */
bool schedule_request_cancel(struct call *call, const struct schedule_request *request,
                             struct schedule_view *view);

#endif
