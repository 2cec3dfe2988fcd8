#include "common/registry/operations/schedule_run.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/schedule.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#include <inttypes.h>

/* By how much the machines' clocks may differ. */
#define CLOCK_MARGIN_SECONDS 300

unsigned schedule_run_find_jobs(struct call *call)
{
    struct schedules open = schedule_load_open(call);
    unsigned jobs = 0;
    for (size_t i = 0; i < open.count; i++)
        if (open.items[i]->running_since || schedule_is_due(call, open.items[i]))
            jobs |= 1U << open.items[i]->job;
    return jobs;
}

/* Logs the claimed run, and takes the claim off the schedule, which is yet to be saved. */
static struct run_log_view end_claim(struct call *call, struct schedule *schedule, bool succeeded,
                                     const char *details)
{
    struct run_log_view entry = {
        .time = call->now,
        .process = job_words[schedule->job],
        .parameters = schedule->parameters,
        .status = succeeded ? "Successful" : "Failure",
        .control = arena_format(call->arena, "schedule %" PRId64 " on %s", schedule->number,
                                schedule->running_on ? schedule->running_on : "?"),
        .details = details,
        .started = schedule->running_since,
        .schedule = schedule->number};
    run_log_add(call, &entry);
    schedule->running_since = 0;
    schedule->running_on = schedule->running_lock = NULL;
    return entry;
}

static bool was_killed(const struct call *call, const struct schedule *schedule,
                       const struct schedule_runner *runner)
{
    if (runner->lock && text_equal(schedule->running_lock, runner->lock) &&
        text_equal(schedule->running_on, runner->machine))
        return true;
    return call->now >= schedule->running_since + SCHEDULE_RUN_SECONDS + CLOCK_MARGIN_SECONDS;
}

/* Ends the job's claims that killed runs have left. Returns one that may be alive, or NULL. */
static const struct schedule *settle_claims(struct call *call, struct schedules open, enum job job,
                                            const struct schedule_runner *runner)
{
    for (size_t i = 0; i < open.count; i++) {
        struct schedule *schedule = open.items[i];
        if (schedule->job != job || !schedule->running_since)
            continue;
        if (!was_killed(call, schedule, runner))
            return schedule;
        end_claim(call, schedule, false,
                  text_join(call->arena, "The run that started at ",
                            date_format_time(call->arena, schedule->running_since),
                            " did not finish: its process was killed, or lost the store."));
        schedule_save(call, schedule);
    }
    return NULL;
}

struct schedule_claim schedule_run_claim(struct call *call, enum job job,
                                         const struct schedule_runner *runner, int64_t least,
                                         int64_t most)
{
    if (!actor_require_registry(call))
        return (struct schedule_claim){0};
    struct schedules open = schedule_load_open(call);
    const struct schedule *running = settle_claims(call, open, job, runner);
    if (running)
        return (struct schedule_claim){.busy_on = running->running_on ? running->running_on : "?"};
    for (size_t i = 0; i < open.count; i++) {
        struct schedule *schedule = open.items[i];
        if (schedule->job != job || schedule->number < least || schedule->number > most ||
            !schedule_is_due(call, schedule))
            continue;
        schedule->running_since = call->now;
        schedule->running_on = runner->machine;
        schedule->running_lock = runner->lock;
        schedule_save(call, schedule);
        return (struct schedule_claim){.number = schedule->number, .since = call->now};
    }
    return (struct schedule_claim){0};
}

bool schedule_run_finish(struct call *call, const struct schedule_claim *claim, bool succeeded,
                         const char *details)
{
    struct schedule *schedule = schedule_find(call, claim->number);
    if (!schedule)
        return false;
    if (schedule->running_since != claim->since)
        return call_refuse(call, RESULT_DENIED,
                           "another process has taken over the run of schedule %" PRId64
                           "; is a machine's clock wrong?",
                           claim->number);
    struct run_log_view entry = end_claim(call, schedule, succeeded, details);
    schedule->last_run = claim->since;
    schedule->last_entry_time = entry.time;
    schedule->last_entry_number = entry.number;
    return schedule_save(call, schedule);
}

void schedule_run_trim(struct call *call, struct schedule_place *place)
{
    struct range ended = schedules_ended(call->arena);
    struct page page =
        page_read(call, ended, range_key_of_number(call->arena, ended, place->number), PAGE_ROWS);
    int64_t cutoff = call->now - call->config->message_retention * DATE_DAY;
    /* The latest stays, so that no number is given out twice. */
    int64_t latest = page.count ? schedule_last_number(call) : 0;
    for (size_t i = 0; i < page.count && actor_require_registry(call); i++) {
        struct schedule *schedule = record_of_row(call, &schedule_table, page.rows[i]);
        place->number = key_last_number(page.rows[i].key);
        if (schedule && schedule->ended <= cutoff && schedule->number != latest)
            record_delete(call, &schedule_table, schedule);
    }
    place->at_end = !page.next;
}
