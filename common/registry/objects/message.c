#include "common/registry/objects/message.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/account.h"
#include "common/registry/objects/poll_queue.h"
#include "common/registry/schema/event_text.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

static size_t trim_list(struct call *call, const char *registrar, size_t limit)
{
    struct page page = page_read(call, messages_of(call->arena, registrar), NULL, limit);
    size_t count = 0;
    for (; count < page.count; count++) {
        struct message *message = record_of_row(call, &message_table, page.rows[count]);
        if (!message || !message_is_expired(call, message))
            break;
        record_delete(call, &message_table, message);
    }
    return count;
}

size_t message_trim(struct call *call, const char *registrar, size_t limit)
{
    size_t count = trim_list(call, registrar, limit);
    return count < limit ? count + poll_queue_trim(call, registrar, limit - count) : count;
}

static bool add_to_list(struct call *call, struct message message)
{
    struct account *account = account_find(call, message.registrar);
    if (!account)
        return false;
    message.number = ++account->last_message;
    /* Each new message clears away two old ones, so the table needs no cron job. */
    trim_list(call, message.registrar, 2);
    record_save(call, &account_table, account);
    record_save(call, &message_table, &message);
    return true;
}

void message_send(struct call *call, const char *registrar, const struct event *event,
                  enum notice notice)
{
    if (add_to_list(call, message_of_event(registrar, event, notice)) && notice != NOTICE_SPONSOR)
        poll_queue_tell(call, registrar, event, notice);
}

void message_send_text(struct call *call, const char *registrar, enum object_type type,
                       const char *name, const char *text)
{
    struct message message = {
        .registrar = registrar, .time = call->now, .name = name, .type = type, .text = text};
    if (!add_to_list(call, message))
        return;
    poll_queue_append(call, message);
    poll_queue_trim(call, registrar, 2);
}

void message_tell_sponsor(struct call *call, const char *sponsor, const struct event *event)
{
    if (sponsor && !text_equal(actor_login_id(call), sponsor) &&
        !(call->rules & RULE_CHANGES_IN_BULK))
        message_send(call, sponsor, event, NOTICE_SPONSOR);
}

/* What the event means for a registrar whose domains use the name servers within its domain. */
static const char *consequence_of(const struct event *event)
{
    if (event->operation == EVENT_HOLD)
        return "its name servers, which your domains use, are out of the zone";
    if (event->operation == EVENT_UNHOLD)
        return "its name servers, which your domains use, are back in the zone";
    return "your domains use its name servers";
}

struct event *message_event(struct call *call, const struct message *message)
{
    const char *key =
        event_key(call->arena, (enum object_type)message->type, message->name, message->event);
    struct event *event = record_load(call, &event_table, key);
    if (!event)
        call_refuse(call, RESULT_UNREADABLE, "the record \"event %s\" is missing", key);
    return event;
}

const char *message_text(struct call *call, const struct message *message)
{
    struct arena *arena = call->arena;
    struct event *event = message->text ? NULL : message_event(call, message);
    if (!event)
        return message->text;
    if (message->notice == NOTICE_DEPENDANT)
        event->detail = consequence_of(event);
    /* How long the redemption period lasts is no concern of the registrar that had asked. */
    if (message->notice == NOTICE_TRANSFER_ENDED && event->operation != EVENT_TRANSFER)
        event->detail = NULL;
    const char *text =
        text_join(arena, message->notice == NOTICE_TRANSFER_ENDED ? "TRANSFER ENDED after " : "",
                  event_describe(arena, event), " by ", event_describe_actor(arena, event));
    if (message->notice == NOTICE_SPONSOR && event->reason)
        return text_join(arena, text, ": ", event->reason);
    return text;
}
