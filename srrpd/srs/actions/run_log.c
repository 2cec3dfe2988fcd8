#include "srrpd/srs/actions/run_log.h"

#include "srrpd/srs/actions/actions.h"
#include "srrpd/srs/stamp.h"
#include "srrpd/srs/values.h"

#include <string.h>

#define DETAILS_LIMIT 65536
#define ROW_LIMIT 1000
/* Long entries fill a Response sooner. It takes no more once their details have this many bytes. */
#define RESPONSE_DETAILS_LIMIT 1048576

void run_log_write(struct xml_writer *xml, const struct run_log_view *entry)
{
    xml_open(xml, "RunLog");
    xml_set(xml, "ProcessName", entry->process);
    xml_set(xml, "Parameters", entry->parameters);
    xml_set(xml, "ActionStatus", entry->status);
    xml_set(xml, "Control", entry->control);
    stamp_add(xml, "RunLogTimeStamp", entry->time);
    xml_add_element(xml, "RunLogDetails", entry->details);
    xml_close(xml, "RunLog");
}

static const char *read_optional(struct reading reading, const struct xml_element *log,
                                 const char *name, size_t limit)
{
    const char *text = values_text(reading, log, name, limit);
    return text && *text ? text : NULL;
}

static const char *read_required(struct reading reading, const struct xml_element *log,
                                 const char *name)
{
    const char *text = read_optional(reading, log, name, VALUES_ID_LIMIT);
    if (!text && call_ok(reading.call)) {
        action_blame(reading.action, name, NULL);
        call_refuse(reading.call, RESULT_MISSING, "%s must not be empty", name);
    }
    return text;
}

/* Unlike other text, this keeps its lines and its blanks. */
static const char *read_details(struct reading reading, const struct xml_element *log)
{
    const struct xml_element *details = xml_child(log, "RunLogDetails");
    if (details && strlen(details->text) > DETAILS_LIMIT)
        values_refuse(reading, details->name, NULL,
                      arena_format(reading.call->arena, "is longer than %d bytes", DETAILS_LIMIT));
    return details ? details->text : NULL;
}

static void create(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    const struct xml_element *log = xml_child(action->element, "RunLog");
    struct run_log_view entry = {0};
    values_time(reading, action->element, "FirstRunDate", &entry.started);
    entry.process = read_required(reading, log, "ProcessName");
    entry.parameters = read_optional(reading, log, "Parameters", VALUES_TEXT_LIMIT);
    entry.status = read_required(reading, log, "ActionStatus");
    entry.control = read_optional(reading, log, "Control", VALUES_TEXT_LIMIT);
    values_time(reading, log, "RunLogTimeStamp", &entry.time);
    entry.details = read_details(reading, log);
    if (!call_ok(call))
        return;
    run_log_add(call, &entry);
    if (!values_blame_if_refused(reading, true, "RunLogTimeStamp",
                                 date_format_time(call->arena, entry.time)))
        return;
    run_log_write(action->xml, &entry);
    action->progress.rows = 1;
}

struct query {
    struct run_log_place place;
    size_t detail_bytes;
};

static void query(struct call *call, struct action *action)
{
    struct reading reading = {call, action};
    struct query *state = action->state;
    struct run_log_filter filter = {0};
    filter.process = values_text(reading, action->element, "ProcessName", VALUES_ID_LIMIT);
    filter.parameters = values_text(reading, action->element, "Parameters", VALUES_TEXT_LIMIT);
    filter.times = values_range(reading, action->element, "LogDateRange");
    if (!call_ok(call))
        return;
    struct run_log_page page = run_log_read(call, &filter, &state->place);
    action_limit_rows(action, ROW_LIMIT);
    for (size_t i = 0; i < page.count; i++) {
        if (state->detail_bytes >= RESPONSE_DETAILS_LIMIT)
            action_limit_rows(action, action->progress.rows);
        if (action_take_row(action) == ROW_STOP)
            return;
        run_log_write(action->xml, &page.items[i]);
        state->detail_bytes += page.items[i].details ? strlen(page.items[i].details) : 0;
    }
    action->progress.again = !state->place.at_end;
}

const struct action_kind run_log_actions[] = {
    {"RunLogCreate", SRS_ROLE_REGISTRY, ACTION_WRITES, .run = create},
    {"RunLogQry", SRS_ROLE_REGISTRY, ACTION_READS, .run = query,
     .state_size = sizeof(struct query)},
    {0},
};
