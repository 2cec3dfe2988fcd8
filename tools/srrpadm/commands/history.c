/* srrpadm domain history. */
#include "common/registry/objects/history.h"
#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/objects/domain.h"
#include "common/registry/operations/old_name.h"
#include "common/registry/schema/event_text.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/report.h"

struct line {
    const char *time, *by, *change, *reason;
};

/* The history comes newest first, and is printed oldest first. So all of it is read beforehand. */
struct reading {
    struct admin *admin;
    /* A transaction may be run again, so it reads from `place` and moves only `next_place`. */
    struct history place, next_place;
    struct line page[PAGE_ROWS];
    size_t page_count;
};

static void read_page(struct call *call, void *argument)
{
    struct reading *reading = argument;
    struct arena *lasting = &reading->admin->arena;
    struct event *events[PAGE_ROWS];
    reading->next_place = reading->place;
    if (!reading->place.name) {
        const char *text = reading->admin->arguments.items[0];
        const char *name =
            old_name_parse_past(call, arena_format(call->arena, "\"%.300s\"", text), text);
        if (!name)
            return;
        reading->next_place =
            history_start(arena_string(lasting, name), domain_load(call, name), false);
    }
    reading->page_count = history_read(call, &reading->next_place, events, COUNT(events));
    for (size_t i = 0; i < reading->page_count; i++) {
        const struct event *event = events[i];
        reading->page[i] =
            (struct line){date_format_time(lasting, event->time),
                          arena_string(lasting, event_describe_actor(call->arena, event)),
                          arena_string(lasting, event_describe(call->arena, event)),
                          event->reason ? arena_string(lasting, event->reason) : NULL};
    }
}

static void print_lines(struct admin *admin, const struct line *lines, size_t count)
{
    static const struct column columns[] = {{"number", 6, true},  {"time", 20, false},
                                            {"by", 20, false},    {"change", 40, false},
                                            {"reason", 0, false}, {0}};
    struct report report = {.admin = admin, .columns = columns};
    admin->out = (struct buffer){.arena = &admin->arena};
    for (size_t number = 1; number <= count; number++) {
        const struct line *line = &lines[count - number];
        report_add_row(&report, REPORT_ROW(text_number(&admin->arena, (int64_t)number, 1),
                                           line->time, line->by, line->change, line->reason));
    }
    report_finish(&report);
}

bool command_domain_history(struct admin *admin)
{
    struct reading reading = {.admin = admin};
    struct line *lines = NULL;
    size_t count = 0;
    while (!reading.place.ended) {
        if (!admin_call(admin, STORE_READ, read_page, &reading))
            return false;
        reading.place = reading.next_place;
        for (size_t i = 0; i < reading.page_count; i++) {
            lines = arena_grow(&admin->arena, lines, count, sizeof *lines);
            lines[count++] = reading.page[i];
        }
    }
    if (count == 0)
        return admin_fail("%s has never been registered", reading.place.name);
    print_lines(admin, lines, count);
    return true;
}
