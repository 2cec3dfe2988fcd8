#include "common/registry/operations/run_log.h"

#include "common/base/escape.h"
#include "common/base/wildcard.h"
#include "common/registry/call/actor.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/schedule_table.h"

#include <string.h>

/* Fewer than in other walks, since an entry may be long. */
#define STEP_ROWS 100

static struct list escape_lines(struct arena *arena, const char *text)
{
    struct list lines = {0};
    for (char *rest = text ? arena_string(arena, text) : NULL; rest;) {
        struct buffer line = {.arena = arena};
        escape_reversibly(&line, strsep(&rest, "\n"));
        list_add(arena, &lines, buffer_text(&line));
    }
    return lines;
}

static struct run_log_view view_of(struct arena *arena, const struct run_log_entry *entry)
{
    const struct list *lines = &entry->details;
    return (struct run_log_view){
        .time = entry->time,
        .number = entry->number,
        .process = entry->process,
        .parameters = entry->parameters,
        .status = entry->status,
        .control = entry->control,
        .details = lines->count ? escape_undo(arena, list_join(arena, lines, "\n")) : NULL,
        .started = entry->started,
        .schedule = entry->schedule,
        .registrar = entry->registrar};
}

bool run_log_add(struct call *call, struct run_log_view *entry)
{
    if (!actor_require_registry(call))
        return false;
    if (entry->time < 0)
        return call_refuse(call, RESULT_INVALID, "the run log has no times before 1970");
    struct page last =
        page_read_backwards(call, run_log_of_second(call->arena, entry->time), NULL, 1);
    entry->number = last.count ? key_last_number(last.rows[0].key) + 1 : 1;
    entry->registrar = actor_login_id(call);
    struct run_log_entry record = {.time = entry->time,
                                   .number = entry->number,
                                   .process = entry->process,
                                   .parameters = entry->parameters,
                                   .status = entry->status,
                                   .control = entry->control,
                                   .details = escape_lines(call->arena, entry->details),
                                   .started = entry->started,
                                   .created = call->now,
                                   .schedule = entry->schedule,
                                   .registrar = entry->registrar,
                                   .action_id = call->client_transaction};
    record_save(call, &run_log_table, &record);
    return call_ok(call);
}

bool run_log_find(struct call *call, int64_t time, int64_t number, struct run_log_view *entry)
{
    const struct run_log_entry *record =
        record_load(call, &run_log_table, run_log_key(call->arena, time, number));
    if (!record || !actor_require_registry(call))
        return false;
    *entry = view_of(call->arena, record);
    return true;
}

/* The next rows whose time is at most `latest`. Moves the place past them. */
static struct page step(struct call *call, struct run_log_place *place, int64_t latest)
{
    struct page page = {0};
    if (actor_require_registry(call))
        page = page_read(call, range_whole(&run_log_table.store),
                         run_log_key(call->arena, place->time, place->number), STEP_ROWS);
    place->at_end = !page.next;
    while (page.count > 0 && key_first_number(page.rows[page.count - 1].key) > latest) {
        page.count--;
        place->at_end = true;
    }
    if (page.count > 0) {
        place->time = key_first_number(page.rows[page.count - 1].key);
        place->number = key_last_number(page.rows[page.count - 1].key);
    }
    return page;
}

struct run_log_page run_log_read(struct call *call, const struct run_log_filter *filter,
                                 struct run_log_place *place)
{
    if (filter->times.given && place->time < filter->times.from)
        *place = (struct run_log_place){.time = filter->times.from};
    struct page page = step(call, place, filter->times.given ? filter->times.to : INT64_MAX);
    struct run_log_page found = {arena_allocate(call->arena, page.count * sizeof *found.items), 0};
    for (size_t i = 0; i < page.count; i++) {
        const struct run_log_entry *entry = record_of_row(call, &run_log_table, page.rows[i]);
        if (entry && wildcard_match(filter->process, entry->process) &&
            wildcard_match(filter->parameters, entry->parameters))
            found.items[found.count++] = view_of(call->arena, entry);
    }
    return found;
}

void run_log_trim(struct call *call, struct run_log_place *place)
{
    int64_t cutoff = call->now - call->config->message_retention * DATE_DAY;
    struct page page = step(call, place, cutoff);
    for (size_t i = 0; i < page.count; i++) {
        struct run_log_entry *entry = record_of_row(call, &run_log_table, page.rows[i]);
        if (entry && entry->created <= cutoff)
            record_delete(call, &run_log_table, entry);
    }
}
