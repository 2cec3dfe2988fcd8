/* srrpadm schedule and run-log. */
#include "common/base/text.h"
#include "common/registry/operations/schedule_view.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/commands/runner.h"
#include "tools/srrpadm/shared/report.h"

#define ONLY_IN_FILES REPORT_NOT_IN_TEXT, false

static const char *time_or_null(struct arena *arena, int64_t time)
{
    return time ? date_format_time(arena, time) : NULL;
}

/* A transaction moves a copy of the place, since it may be run again. */
struct schedule_listing {
    struct report report;
    struct schedule_place reached, next;
};

static void add_schedules(struct call *call, void *argument)
{
    struct arena *arena = call->arena;
    struct schedule_listing *listing = argument;
    listing->next = listing->reached;
    struct schedule_page page =
        schedule_view_read(call, &(struct schedule_filter){0}, &listing->next);
    for (size_t i = 0; i < page.count; i++) {
        const struct schedule_view *view = &page.items[i];
        report_add_row(
            &listing->report,
            REPORT_ROW(text_number(arena, view->number, 1), view->process,
                       schedule_state_words[view->state], view->frequency,
                       time_or_null(arena, view->first_run), time_or_null(arena, view->final_run),
                       time_or_null(arena, view->last_run), time_or_null(arena, view->next_run),
                       view->parameters, view->created.registrar, view->created.text,
                       view->updated.registrar, view->updated.text, view->cancelled.registrar,
                       view->cancelled.text));
    }
}

bool command_schedule_list(struct admin *admin)
{
    static const struct column columns[] = {{"number", 6, true},
                                            {"process", 20, false},
                                            {"state", 9, false},
                                            {"frequency", 10, false},
                                            {"first-run", 20, false},
                                            {"final-run", ONLY_IN_FILES},
                                            {"last-run", ONLY_IN_FILES},
                                            {"next-run", 20, false},
                                            {"parameters", 0, false},
                                            {"created-by", ONLY_IN_FILES},
                                            {"create-text", ONLY_IN_FILES},
                                            {"updated-by", ONLY_IN_FILES},
                                            {"update-text", ONLY_IN_FILES},
                                            {"cancelled-by", ONLY_IN_FILES},
                                            {"cancel-text", ONLY_IN_FILES},
                                            {0}};
    struct schedule_listing listing = {.report = {.admin = admin, .columns = columns}};
    for (; !listing.reached.at_end && !ferror(stdout); listing.reached = listing.next)
        if (!admin_call(admin, STORE_READ, add_schedules, &listing))
            return false;
    report_finish(&listing.report);
    return true;
}

bool command_schedule_run(struct admin *admin)
{
    if (admin->arguments.count == 0)
        return runner_run_due(admin, JOB_RENEW_DOMAINS, JOB_STATISTICS);
    const char *text = admin->arguments.items[0];
    int64_t number;
    if (!text_parse_number(text, 1, KEY_NUMBER_LIMIT, &number))
        return admin_fail("\"%s\" is not a schedule's number; see srrpadm schedule list", text);
    return runner_run_one(admin, number);
}

struct run_log_listing {
    struct report report;
    struct run_log_place reached, next;
};

/* In aligned text the lines follow one another, since an escaped line break is hard to read. */
static const char *show_details(struct arena *arena, const struct admin *admin, const char *details)
{
    if (!details || admin_option(admin, OPTION_CSV) || admin_option(admin, OPTION_JSON))
        return details;
    struct list lines = list_split(arena, details, "\r\n");
    return list_join(arena, &lines, "; ");
}

static void add_entries(struct call *call, void *argument)
{
    struct arena *arena = call->arena;
    struct run_log_listing *listing = argument;
    struct report *report = &listing->report;
    struct run_log_filter filter = {.times = {true, report->from, report->to + DATE_DAY - 1}};
    listing->next = listing->reached;
    struct run_log_page page = run_log_read(call, &filter, &listing->next);
    for (size_t i = 0; i < page.count; i++) {
        const struct run_log_view *entry = &page.items[i];
        report_add_row(
            report,
            REPORT_ROW(date_format_time(arena, entry->time), entry->process, entry->status,
                       entry->schedule ? text_number(arena, entry->schedule, 1) : NULL,
                       date_format_time(arena, entry->started), entry->parameters, entry->control,
                       entry->registrar, show_details(arena, report->admin, entry->details)));
    }
}

bool command_run_log(struct admin *admin)
{
    static const struct column columns[] = {
        {"time", 20, false},        {"process", 20, false},
        {"status", 10, false},      {"schedule", 8, true},
        {"started", ONLY_IN_FILES}, {"parameters", ONLY_IN_FILES},
        {"control", ONLY_IN_FILES}, {"created-by", ONLY_IN_FILES},
        {"details", 0, false},      {0}};
    struct run_log_listing listing = {.report = {.admin = admin, .columns = columns}};
    if (!report_read_dates(&listing.report))
        return false;
    for (; !listing.reached.at_end && !ferror(stdout); listing.reached = listing.next)
        if (!admin_call(admin, STORE_READ, add_entries, &listing))
            return false;
    report_finish(&listing.report);
    return true;
}
