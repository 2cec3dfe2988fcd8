/* The actions on schedules, and the two that run a job. */
#include "common/registry/operations/schedule_request.h"
#include "srrpd/srs/actions/actions.h"
#include "srrpd/srs/actions/run_log.h"
#include "srrpd/srs/stamp.h"
#include "srrpd/srs/values.h"

#define ROW_LIMIT 1000

static void write_schedule(struct xml_writer *xml, const struct schedule_view *schedule)
{
    xml_open(xml, "Schedule");
    xml_set(xml, "ProcessName", schedule->process);
    xml_set(xml, "Frequency", schedule->frequency);
    xml_set(xml, "Parameters", schedule->parameters);
    xml_set_number(xml, "CreateByRegistrarId", schedule->creator_number);
    xml_set(xml, "CreateActionId", schedule->created.action_id);
    if (schedule->canceller_number)
        xml_set_number(xml, "CancelByRegistrarId", schedule->canceller_number);
    xml_set(xml, "CancelActionId", schedule->cancelled.action_id);
    stamp_add(xml, "FirstRunDate", schedule->first_run);
    if (schedule->final_run)
        stamp_add(xml, "FinalRunDate", schedule->final_run);
    xml_add_element(xml, "CreateAuditText", schedule->created.text);
    xml_add_element(xml, "CancelAuditText", schedule->cancelled.text);
    xml_close(xml, "Schedule");
}

/* Reads the time, and also its date as it is written, whatever its offset. */
static void read_first_run(struct reading reading, const char *name,
                           struct schedule_request *request)
{
    const struct xml_element *stamp = xml_child(reading.action->element, name);
    int64_t year, month, day;
    if (values_time(reading, reading.action->element, name, &request->first_run) &&
        values_number(reading, stamp, "Year", 0, INT32_MAX, &year) &&
        values_number(reading, stamp, "Month", 0, INT32_MAX, &month) &&
        values_number(reading, stamp, "Day", 0, INT32_MAX, &day))
        request->first_day =
            date_add_months(0, (year - 1970) * 12 + month - 1) + (day - 1) * DATE_DAY;
}

typedef bool schedule_change(struct call *call, const struct schedule_request *request,
                             struct schedule_view *view);

/* `final_name` is what the action calls the final run. */
static void change(struct call *call, struct action *action, const char *final_name,
                   schedule_change *operation)
{
    struct reading reading = {call, action};
    const struct xml_element *element = action->element;
    struct schedule_request request = {0};
    struct schedule_view schedule;
    request.process = values_text(reading, element, "ProcessName", VALUES_ID_LIMIT);
    request.parameters = values_text(reading, element, "Parameters", VALUES_TEXT_LIMIT);
    request.frequency = values_text(reading, element, "Frequency", VALUES_ID_LIMIT);
    read_first_run(reading, "FirstRunDate", &request);
    request.has_final_run =
        final_name && values_time(reading, element, final_name, &request.final_run);
    if (!call_ok(call))
        return;
    /* In case the operation finds a value invalid: only the frequency can be. */
    action_blame(action, "Frequency", request.frequency);
    if (!operation(call, &request, &schedule))
        return;
    write_schedule(action->xml, &schedule);
    action->progress.rows = 1;
}

static void create(struct call *call, struct action *action)
{
    change(call, action, "FinalRunDate", schedule_request_create);
}

static void update(struct call *call, struct action *action)
{
    change(call, action, "LastRunDate", schedule_request_update);
}

static void cancel(struct call *call, struct action *action)
{
    change(call, action, NULL, schedule_request_cancel);
}

static void query(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    const struct xml_element *element = action->element;
    struct schedule_place *place = action->state;
    struct schedule_filter filter = {0};
    filter.process = values_text(reading, element, "ProcessName", VALUES_ID_LIMIT);
    filter.parameters = values_text(reading, element, "Parameters", VALUES_TEXT_LIMIT);
    filter.has_active_on = values_time(reading, element, "ActiveOn", &filter.active_on);
    filter.has_first_run = values_time(reading, element, "FirstRunDate", &filter.first_run);
    if (!call_ok(call))
        return;
    action_limit_rows(action, ROW_LIMIT);
    struct schedule_page page = schedule_view_read(call, &filter, place);
    for (size_t i = 0; i < page.count; i++) {
        if (action_take_row(action) == ROW_STOP)
            return;
        write_schedule(action->xml, &page.items[i]);
    }
    action->progress.again = !place->at_end;
}

struct job_order {
    int64_t schedule;
};

static void write_outcome(struct call *call, struct action *action)
{
    const struct job_order *order = action->state;
    struct run_log_view entry;
    if (!schedule_view_outcome(call, order->schedule, &entry))
        return;
    run_log_write(action->xml, &entry);
    action->progress.rows = 1;
}

/* A job that is to run now gets a schedule too, so that maintain runs it if this server dies. */
static void start_job(struct call *call, struct action *action)
{
    struct job_order *order = action->state;
    struct schedule_request request = {.process = action->kind->name};
    struct schedule_view schedule;
    read_first_run((struct reading){call, action}, "RunDate", &request);
    if (!call_ok(call) || !schedule_request_once(call, &request, &schedule))
        return;
    order->schedule = schedule.number;
    write_outcome(call, action);
    if (schedule.state == SCHEDULE_DUE)
        action->progress.schedule = schedule.number;
}

static const struct action_error errors[] = {
    {RESULT_BAD_DATE, "FIRST_RUNTIME_PAST"},
    {RESULT_BAD_RANGE, "FINAL_RUNTIME_BEFORE_FIRST_RUNTIME"},
    {0},
};

#define ADMINISTRATOR (SRS_ROLE_REGISTRY | SRS_ROLE_ADMINISTER)

const struct action_kind schedule_actions[] = {
    {"ScheduleCreate", ADMINISTRATOR, ACTION_WRITES, .run = create, .errors = errors},
    {"ScheduleUpdate", ADMINISTRATOR, ACTION_WRITES, .run = update, .errors = errors},
    {"ScheduleCancel", ADMINISTRATOR, ACTION_WRITES, .run = cancel},
    {"ScheduleQry", SRS_ROLE_REGISTRY, ACTION_READS, .run = query,
     .state_size = sizeof(struct schedule_place)},
    {"BuildDnsZoneFiles", SRS_ROLE_REGISTRY, ACTION_WRITES, .run = start_job,
     .finish = write_outcome, .state_size = sizeof(struct job_order), .errors = errors},
    {"GenerateDomainReport", SRS_ROLE_REGISTRY, ACTION_WRITES, .run = start_job,
     .finish = write_outcome, .state_size = sizeof(struct job_order), .errors = errors},
    {0},
};
