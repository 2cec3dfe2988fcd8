#include "common/registry/operations/schedule_view.h"

#include "common/base/text.h"
#include "common/base/wildcard.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/objects/schedule.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#include <inttypes.h>

const char *const schedule_state_words[] = {"waiting", "due",       "running",
                                            "ended",   "cancelled", NULL};

static enum schedule_state state_of(const struct call *call, const struct schedule *schedule)
{
    if (schedule->running_since)
        return SCHEDULE_RUNNING;
    if (schedule->cancelled.time)
        return SCHEDULE_CANCELLED;
    if (schedule->ended)
        return SCHEDULE_ENDED;
    return schedule_is_due(call, schedule) ? SCHEDULE_DUE : SCHEDULE_WAITING;
}

static int64_t final_run_of(const struct schedule *schedule)
{
    return schedule->final_run || schedule->frequency ? schedule->final_run : schedule->first_run;
}

static int64_t number_of(struct call *call, const struct schedule_author *author)
{
    return author->time ? registrar_number_of_author(call, ACTOR_OPERATOR, author->registrar) : 0;
}

struct schedule_view schedule_view_of(struct call *call, const struct schedule *schedule)
{
    return (struct schedule_view){.number = schedule->number,
                                  .process = job_words[schedule->job],
                                  .parameters = schedule->parameters,
                                  .frequency = schedule->frequency ? schedule->frequency : "once",
                                  .state = state_of(call, schedule),
                                  .first_run = schedule->first_run,
                                  .final_run = final_run_of(schedule),
                                  .last_run = schedule->last_run,
                                  .next_run = schedule_next_run(call->arena, schedule),
                                  .created = schedule->created,
                                  .updated = schedule->updated,
                                  .cancelled = schedule->cancelled,
                                  .creator_number = number_of(call, &schedule->created),
                                  .canceller_number = number_of(call, &schedule->cancelled)};
}

static bool is_active_on(const struct schedule *schedule, int64_t time)
{
    int64_t final_run = final_run_of(schedule);
    return time >= schedule->first_run && (!final_run || time <= final_run);
}

static bool matches(const struct schedule_filter *filter, const struct schedule *schedule)
{
    return wildcard_match(filter->process, job_words[schedule->job]) &&
           wildcard_match(filter->parameters, schedule->parameters) &&
           (!filter->has_first_run || filter->first_run == schedule->first_run) &&
           (!filter->has_active_on || is_active_on(schedule, filter->active_on));
}

static struct page read_after(struct call *call, struct range range, int64_t number)
{
    return page_read(call, range, range_key_of_number(call->arena, range, number),
                     SCHEDULE_OPEN_LIMIT);
}

/* Takes the row with the lower number off the front of one of the pages. One may be empty. */
static struct store_row take_lower(struct page *one, struct page *other)
{
    struct page *lower = one;
    if (!one->count ||
        (other->count && key_last_number(other->rows->key) < key_last_number(one->rows->key)))
        lower = other;
    lower->count--;
    return *lower->rows++;
}

/* The two ranges are merged, so that a schedule which ends during a walk is still seen once. */
struct schedule_page schedule_view_read(struct call *call, const struct schedule_filter *filter,
                                        struct schedule_place *place)
{
    struct page open = read_after(call, schedules_open(call->arena), place->number);
    struct page ended = read_after(call, schedules_ended(call->arena), place->number);
    struct schedule_page found = {
        arena_allocate(call->arena, SCHEDULE_OPEN_LIMIT * sizeof *found.items), 0};
    for (size_t i = 0; i < SCHEDULE_OPEN_LIMIT && (open.count || ended.count); i++) {
        struct store_row row = take_lower(&open, &ended);
        const struct schedule *schedule = record_of_row(call, &schedule_table, row);
        place->number = key_last_number(row.key);
        if (schedule && actor_require_registry(call) && matches(filter, schedule))
            found.items[found.count++] = schedule_view_of(call, schedule);
    }
    place->at_end = !open.count && !open.next && !ended.count && !ended.next;
    return found;
}

static void explain_lack_of_run(struct call *call, const struct schedule *schedule,
                                struct run_log_view *entry)
{
    struct arena *arena = call->arena;
    if (schedule->running_since) {
        entry->status = "Unfinished";
        entry->details = text_join(
            arena, "The run started at ", date_format_time(arena, schedule->running_since),
            " and has not finished. If it was killed, srrpadm maintain will run it again.");
    } else if (schedule->ended) {
        entry->status = "Cancelled";
        entry->details = "The schedule was ended before it had run.";
    } else {
        entry->status = "Scheduled";
        entry->details = text_join(arena, "The job has not run. srrpadm maintain will run it at ",
                                   date_format_time(arena, schedule->first_run), " or later.");
    }
}

bool schedule_view_outcome(struct call *call, int64_t number, struct run_log_view *entry)
{
    const struct schedule *schedule =
        actor_require_registry(call) ? schedule_find(call, number) : NULL;
    if (!schedule)
        return false;
    if (schedule->last_run)
        return run_log_find(call, schedule->last_entry_time, schedule->last_entry_number, entry) ||
               call_refuse(call, RESULT_NO_SCHEDULE,
                           "the run log no longer has the run of schedule %" PRId64, number);
    *entry =
        (struct run_log_view){.time = call->now,
                              .process = job_words[schedule->job],
                              .parameters = schedule->parameters,
                              .control = arena_format(call->arena, "schedule %" PRId64, number),
                              .schedule = number};
    explain_lack_of_run(call, schedule, entry);
    return true;
}
