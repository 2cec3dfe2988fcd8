#include "common/registry/objects/event.h"

#include "common/base/text.h"
#include "common/registry/objects/poll_queue.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"
#include "common/registry/schema/tables.h"

struct event *event_start(struct call *call, enum object_type type, const char *name,
                          enum event_operation operation, const char *detail)
{
    if (call->actor.kind == ACTOR_PUBLIC)
        call_refuse(call, RESULT_DENIED, "the public cannot change anything");
    struct event *event = arena_allocate(call->arena, sizeof *event);
    *event = (struct event){
        .type = type,
        .name = name,
        .number = store_next_serial(call->store, call->arena, &events_by_number.store),
        .time = call->now,
        .actor = call->actor.agent ? ACTOR_OPERATOR : call->actor.kind,
        .registrar = call->actor.agent ? NULL : call->actor.id,
        .agent = call->actor.agent,
        .protocol = call->protocol,
        .client_transaction = call->client_transaction,
        .server_transaction = call->server_transaction,
        .operation = operation,
        .detail = detail,
        .reason = call->operator_reason,
        .audit_text = call->audit_text,
    };
    return event;
}

/* Returns the table of the event's object. */
static const struct table *write_event(struct call *call, struct event *event,
                                       struct record *record)
{
    const struct table *table = table_of_type((enum object_type)event->type);
    struct list lines = list_split(call->arena, record->stored ? record->stored : "", "\n");
    for (size_t i = 0; i < lines.count; i++)
        if (!record_line_is_secret(table, lines.items[i]))
            list_add(call->arena, &event->before, lines.items[i]);
    record_save(call, &event_table, event);
    record->last_event = event->number;
    poll_queue_tell_sponsors(call, event, record);
    return table;
}

bool event_save_object(struct call *call, struct event *event, void *record)
{
    record_save(call, write_event(call, event, record), record);
    return call_ok(call);
}

bool event_delete_object(struct call *call, struct event *event, void *record)
{
    record_delete(call, write_event(call, event, record), record);
    return call_ok(call);
}
