#include "common/registry/objects/schedule.h"

#include "common/base/frequency.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#include <inttypes.h>

struct schedules schedule_load_open(struct call *call)
{
    struct page page = page_read(call, schedules_open(call->arena), NULL, SCHEDULE_OPEN_LIMIT);
    struct schedules open = {arena_allocate(call->arena, page.count * sizeof(struct schedule *)),
                             0};
    for (size_t i = 0; i < page.count; i++) {
        struct schedule *schedule = record_of_row(call, &schedule_table, page.rows[i]);
        if (schedule)
            open.items[open.count++] = schedule;
    }
    return open;
}

static struct schedule *load_in(struct call *call, struct range range, int64_t number)
{
    return record_load(call, &schedule_table, range_key_of_number(call->arena, range, number));
}

struct schedule *schedule_find(struct call *call, int64_t number)
{
    struct schedule *schedule = load_in(call, schedules_open(call->arena), number);
    if (!schedule)
        schedule = load_in(call, schedules_ended(call->arena), number);
    if (!schedule)
        call_refuse(call, RESULT_NO_SCHEDULE, "there is no schedule %" PRId64, number);
    return schedule;
}

static int64_t last_number_in(struct call *call, struct range range)
{
    struct page page = page_read_backwards(call, range, NULL, 1);
    return page.count ? key_last_number(page.rows[0].key) : 0;
}

int64_t schedule_last_number(struct call *call)
{
    int64_t open = last_number_in(call, schedules_open(call->arena));
    int64_t ended = last_number_in(call, schedules_ended(call->arena));
    return open > ended ? open : ended;
}

int64_t schedule_next_run(struct arena *arena, const struct schedule *schedule)
{
    struct frequency frequency;
    int64_t next = 0;
    if (schedule->cancelled.time || schedule->ended)
        return 0;
    if (schedule->frequency && frequency_parse(arena, schedule->frequency, &frequency))
        next =
            frequency_next(frequency, schedule->first_run, schedule->first_day, schedule->last_run);
    else if (schedule->last_run < schedule->first_run)
        next = schedule->first_run;
    return schedule->final_run && next > schedule->final_run ? 0 : next;
}

bool schedule_is_due(const struct call *call, const struct schedule *schedule)
{
    int64_t next = schedule_next_run(call->arena, schedule);
    return next && next <= call->now;
}

bool schedule_save(struct call *call, struct schedule *schedule)
{
    if (!schedule->running_since && !schedule_next_run(call->arena, schedule)) {
        /* Its end changes its key. */
        record_delete(call, &schedule_table, schedule);
        schedule->ended = call->now;
    }
    record_save(call, &schedule_table, schedule);
    return call_ok(call);
}
