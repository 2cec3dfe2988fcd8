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

/* One job's turn, in which its schedules from `least` to `most` are run. */
struct turn {
    struct admin *admin;
    enum job job;
    int64_t least, most;
    bool waits;

    struct schedule_runner runner;
    struct schedule_claim claim;
    bool succeeded;
    const char *details;
};

static void claim_next(struct call *call, void *argument)
{
    struct turn *turn = argument;
    turn->claim = schedule_run_claim(call, turn->job, &turn->runner, turn->least, turn->most);
    if (turn->claim.busy_on)
        turn->claim.busy_on = arena_string(&turn->admin->arena, turn->claim.busy_on);
}

static void finish_claimed(struct call *call, void *argument)
{
    const struct turn *turn = argument;
    schedule_run_finish(call, &turn->claim, turn->succeeded, turn->details);
}

static bool run_claimed(struct turn *turn)
{
    struct admin *admin = turn->admin;
    struct buffer details = {.arena = &admin->arena};
    turn->succeeded = jobs_perform(admin, turn->job, &details);
    turn->details =
        details.length ? arena_copy(&admin->arena, details.data, details.length - 1) : NULL;
    if (!admin_call(admin, STORE_WRITE, finish_claimed, turn))
        return false;
    if (!turn->succeeded)
        return admin_fail("schedule %" PRId64 ": %s failed", turn->claim.number,
                          job_words[turn->job]);
    progress_clear();
    printf("schedule %" PRId64 ": %s succeeded\n", turn->claim.number, job_words[turn->job]);
    return true;
}

/* Other machines take an old claim for a dead one. The kernel makes that true, even of a hung run.
 */
static bool start_time_limit(timer_t *timer)
{
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGKILL};
    struct itimerspec limit = {.it_value.tv_sec = SCHEDULE_RUN_SECONDS};
    return (timer_create(CLOCK_BOOTTIME, &event, timer) == 0 &&
            timer_settime(*timer, 0, &limit, NULL) == 0) ||
           admin_fail("cannot limit the time of a run: %s", strerror(errno));
}

/* Afterwards turn->claim says which schedule has run, if any. */
static bool run_next(struct turn *turn)
{
    timer_t timer;
    turn->claim = (struct schedule_claim){0};
    if (!start_time_limit(&timer))
        return false;
    bool done = admin_call(turn->admin, STORE_MAY_WRITE, claim_next, turn);
    if (!done)
        turn->claim = (struct schedule_claim){0};
    else if (turn->claim.number)
        done = run_claimed(turn);
    timer_delete(timer);
    return done;
}

/* A run on another machine holds no lock here, so the store is asked again until store-timeout. */
static bool run_all(struct turn *turn)
{
    double deadline = date_monotonic() + (double)turn->admin->config.store_timeout;
    bool done = true;
    for (;;) {
        if (!run_next(turn))
            done = false;
        if (turn->claim.number && turn->claim.number < turn->most)
            turn->least = turn->claim.number + 1;
        else if (turn->claim.busy_on && turn->waits && date_monotonic() < deadline)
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
static bool take_turn(struct turn *turn)
{
    struct admin *admin = turn->admin;
    struct output_lock lock = {.descriptor = -1};
    if (admin->config.srs_output)
        lock = output_folder_lock(&admin->arena, admin->config.srs_output, job_words[turn->job],
                                  turn->waits);
    turn->runner = (struct schedule_runner){machine_name(&admin->arena), lock.name};
    if (lock.busy) {
        turn->claim.busy_on = turn->runner.machine;
        return true;
    }
    bool done = run_all(turn);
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
        struct turn turn = {.admin = admin, .job = job, .most = INT64_MAX};
        if ((jobs & 1U << job) && !take_turn(&turn))
            done = false;
        if (turn.claim.busy_on) {
            progress_clear();
            printf("%s is running already, on %s\n", job_words[job], turn.claim.busy_on);
        }
    }
    return done;
}

static void find_due_schedule(struct call *call, void *argument)
{
    struct turn *turn = argument;
    const struct schedule *schedule = schedule_find(call, turn->least);
    if (!schedule)
        return;
    int64_t next = schedule_next_run(call->arena, schedule);
    turn->job = (enum job)schedule->job;
    if (!next)
        call_refuse(call, RESULT_DENIED, "schedule %" PRId64 " has %s", schedule->number,
                    schedule->cancelled.time ? "been cancelled" : "ended");
    else if (!schedule_is_due(call, schedule))
        call_refuse(call, RESULT_DENIED, "schedule %" PRId64 " is not due until %s",
                    schedule->number, date_format_time(call->arena, next));
}

bool runner_run_one(struct admin *admin, int64_t number)
{
    struct turn turn = {.admin = admin, .least = number, .most = number, .waits = true};
    if (!admin_call(admin, STORE_READ, find_due_schedule, &turn) || !take_turn(&turn))
        return false;
    if (turn.claim.busy_on)
        return admin_fail("%s is still running on %s; schedule %" PRId64 " stays due",
                          job_words[turn.job], turn.claim.busy_on, number);
    if (!turn.claim.number)
        printf("schedule %" PRId64 " is no longer due\n", number);
    return true;
}
