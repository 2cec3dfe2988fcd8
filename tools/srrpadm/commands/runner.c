#include "tools/srrpadm/commands/runner.h"

#include "common/base/escape.h"
#include "common/base/progress.h"

#include "common/registry/objects/schedule.h"
#include "common/registry/operations/schedule_run.h"
#include "tools/srrpadm/commands/jobs.h"
#include "tools/srrpadm/shared/output_folder.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>

#define RETRY_MILLISECONDS 200

/* The runs of one job, for those of its schedules whose numbers lie in a range. */
struct job_runs {
    struct admin *admin;
    enum job job;
    int64_t first_schedule, last_schedule;
    bool waits;

    struct schedule_runner runner;
    struct schedule_claim claim;
    bool succeeded;
    const char *details;
};

static void claim_next(struct call *call, void *argument)
{
    struct job_runs *runs = argument;
    runs->claim = schedule_run_claim(call, runs->job, &runs->runner, runs->first_schedule,
                                     runs->last_schedule);
    if (runs->claim.busy_on)
        runs->claim.busy_on = arena_string(&runs->admin->arena, runs->claim.busy_on);
}

static void finish_claimed(struct call *call, void *argument)
{
    const struct job_runs *runs = argument;
    schedule_run_finish(call, &runs->claim, runs->succeeded, runs->details);
}

static bool run_claimed(struct job_runs *runs)
{
    struct admin *admin = runs->admin;
    struct buffer details = {.arena = &admin->arena};
    runs->succeeded = jobs_perform(admin, runs->job, &details);
    runs->details =
        details.length ? arena_copy(&admin->arena, details.data, details.length - 1) : NULL;
    if (!admin_call(admin, STORE_WRITE, finish_claimed, runs))
        return false;
    if (!runs->succeeded)
        return admin_fail("schedule %" PRId64 ": %s failed", runs->claim.number,
                          job_words[runs->job]);
    progress_clear();
    printf("schedule %" PRId64 ": %s succeeded\n", runs->claim.number, job_words[runs->job]);
    return true;
}

/*
 * Other machines take a claim that is over an hour old for that of a dead process. So this timer
 * kills the process after an hour, even if it hangs.
 */
static bool start_time_limit(timer_t *timer)
{
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGKILL};
    struct itimerspec limit = {.it_value.tv_sec = SCHEDULE_RUN_SECONDS};
    return (timer_create(CLOCK_BOOTTIME, &event, timer) == 0 &&
            timer_settime(*timer, 0, &limit, NULL) == 0) ||
           admin_fail("cannot limit the time of a run: %s", strerror(errno));
}

/* Afterwards runs->claim says which schedule has run, if any. */
static bool run_next(struct job_runs *runs)
{
    timer_t timer;
    runs->claim = (struct schedule_claim){0};
    if (!start_time_limit(&timer))
        return false;
    bool done = admin_call(runs->admin, STORE_MAY_WRITE, claim_next, runs);
    if (!done)
        runs->claim = (struct schedule_claim){0};
    else if (runs->claim.number)
        done = run_claimed(runs);
    timer_delete(timer);
    return done;
}

/* A run on another machine holds no lock here, so the store is asked again until store-timeout. */
static bool run_all(struct job_runs *runs)
{
    double deadline = date_monotonic() + (double)runs->admin->config.store_timeout;
    bool done = true;
    for (;;) {
        if (!run_next(runs))
            done = false;
        if (runs->claim.number && runs->claim.number < runs->last_schedule)
            runs->first_schedule = runs->claim.number + 1;
        else if (runs->claim.busy_on && runs->waits && date_monotonic() < deadline)
            poll(NULL, 0, RETRY_MILLISECONDS);
        else
            return done;
    }
}

static const char *machine_name(struct arena *arena)
{
    struct utsname system;
    struct buffer name = {.arena = arena};
    escape_ascii(&name, uname(&system) == 0 && *system.nodename ? system.nodename : "localhost");
    return buffer_text(&name);
}

/* Without the lock the claim alone keeps runs apart, and the job can still log why it fails. */
static bool take_turn(struct job_runs *runs)
{
    struct admin *admin = runs->admin;
    struct output_lock lock = {.descriptor = -1};
    if (admin->config.srs_output)
        lock = output_folder_lock(&admin->arena, admin->config.srs_output, job_words[runs->job],
                                  runs->waits);
    runs->runner = (struct schedule_runner){machine_name(&admin->arena), lock.name};
    if (lock.busy) {
        runs->claim.busy_on = runs->runner.machine;
        return true;
    }
    bool done = run_all(runs);
    output_folder_unlock(&lock);
    return done;
}

static void find_jobs(struct call *call, void *jobs)
{
    *(unsigned *)jobs = schedule_run_find_jobs(call);
}

bool runner_run_due(struct admin *admin, enum job first, enum job last)
{
    unsigned jobs;
    if (!admin_call(admin, STORE_READ, find_jobs, &jobs))
        return false;
    bool done = true;
    for (enum job job = first; job <= last; job++) {
        struct job_runs runs = {.admin = admin, .job = job, .last_schedule = INT64_MAX};
        if ((jobs & 1U << job) && !take_turn(&runs))
            done = false;
        if (runs.claim.busy_on) {
            progress_clear();
            printf("%s is running already, on %s\n", job_words[job], runs.claim.busy_on);
        }
    }
    return done;
}

static void find_due_schedule(struct call *call, void *argument)
{
    struct job_runs *runs = argument;
    const struct schedule *schedule = schedule_find(call, runs->first_schedule);
    if (!schedule)
        return;
    int64_t next = schedule_next_run(call->arena, schedule);
    runs->job = (enum job)schedule->job;
    if (!next)
        call_refuse(call, RESULT_DENIED, "schedule %" PRId64 " has %s", schedule->number,
                    schedule->cancelled.time ? "been cancelled" : "ended");
    else if (!schedule_is_due(call, schedule))
        call_refuse(call, RESULT_DENIED, "schedule %" PRId64 " is not due until %s",
                    schedule->number, date_format_time(call->arena, next));
}

bool runner_run_one(struct admin *admin, int64_t number)
{
    struct job_runs runs = {
        .admin = admin, .first_schedule = number, .last_schedule = number, .waits = true};
    if (!admin_call(admin, STORE_READ, find_due_schedule, &runs) || !take_turn(&runs))
        return false;
    if (runs.claim.busy_on)
        return admin_fail("%s is still running on %s; schedule %" PRId64 " stays due",
                          job_words[runs.job], runs.claim.busy_on, number);
    if (!runs.claim.number)
        printf("schedule %" PRId64 " is no longer due\n", number);
    return true;
}
