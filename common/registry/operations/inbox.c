#include "common/registry/operations/inbox.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/account.h"
#include "common/registry/objects/message.h"
#include "common/registry/objects/version.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

/* A reply may be large. */
#define REPLIES_IN_STEP 20
#define MESSAGES_IN_STEP 50

/* Later numbers have later times, unless a clock was set back. A search allows for this much of
 * that. */
#define CLOCK_SLACK DATE_HOUR

/* The replies or the messages: a page of them, and the place in it. */
struct stream {
    const struct table *table;
    struct page page;
    size_t place;
};

static int64_t time_of(const struct table *table, const void *record)
{
    return table == &message_table ? ((const struct message *)record)->time
                                   : ((const struct action_reply *)record)->time;
}

static struct page page_after(struct call *call, struct range range, int64_t number, size_t limit)
{
    return page_read(call, range, range_key_of_number(call->arena, range, number), limit);
}

/* By bisection, a number up to which every record is from before `time`. `last` is the highest. */
static int64_t last_before(struct call *call, const struct table *table, struct range range,
                           int64_t last, int64_t time)
{
    int64_t low = 0;
    for (int64_t high = last; low < high && call_ok(call);) {
        int64_t middle = low + (high - low) / 2;
        struct page page = page_after(call, range, middle, 1);
        const void *record = page.count ? record_of_row(call, table, page.rows[0]) : NULL;
        if (record && time_of(table, record) < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void find_start(struct call *call, const struct inbox_search *search,
                       struct inbox_place *place)
{
    const char *id = call->actor.id;
    const struct account *account =
        search->range.given && !place->started ? account_find(call, id) : NULL;
    place->started = true;
    if (!account)
        return;
    int64_t time = search->range.from - CLOCK_SLACK;
    place->action = last_before(call, &action_reply_table, action_replies_of(call->arena, id),
                                account->last_action, time);
    place->message = last_before(call, &message_table, messages_of(call->arena, id),
                                 account->last_message, time);
}

static struct stream open_replies(struct call *call, const struct inbox_search *search,
                                  const struct inbox_place *place)
{
    struct range range = action_replies_of(call->arena, call->actor.id);
    struct stream stream = {.table = &action_reply_table};
    if (!search->action_id) {
        stream.page = page_after(call, range, place->action, REPLIES_IN_STEP);
        return stream;
    }
    const struct action_reply *reply =
        action_log_load_reply(call, call->actor.id, search->action_id);
    if (reply && reply->number > place->action)
        stream.page = page_after(call, range, reply->number - 1, 1);
    stream.page.next = NULL;
    return stream;
}

/* The stream's next record. NULL at the end of its page, and once it is past the range. */
static const void *peek(struct call *call, struct date_range range, struct stream *stream)
{
    if (stream->place == stream->page.count)
        return NULL;
    const void *record = record_of_row(call, stream->table, stream->page.rows[stream->place]);
    if (record && (!range.given || time_of(stream->table, record) <= range.to + CLOCK_SLACK))
        return record;
    *stream = (struct stream){0};
    return NULL;
}

static struct inbox_item item_of_reply(struct call *call, const struct action_reply *reply)
{
    return (struct inbox_item){
        .kind = INBOX_OWN_ACTION,
        .time = reply->time,
        .reply = reply,
        .audit = {call->actor.registrar->details.number, reply->id, reply->audit_text}};
}

/* Returns false for a message that the next one says again: one action can make several events. */
static bool read_message(struct call *call, const struct message *message, struct inbox_item *item)
{
    *item = (struct inbox_item){
        .kind = INBOX_OTHER,
        .time = message->time,
        .name = message->name,
        .event = message->event,
        .audit = {.author = REGISTRAR_NUMBER_OF_OPERATOR, .text = message_text(call, message)}};
    const struct event *event =
        message->text ? NULL : version_event_with_number(call, message->event);
    if (!event)
        return true;

    struct audit audit = domain_version_audit_of(call, event);
    item->audit.author = audit.author;
    /* An ActionId is its author's free text, and no concern of a third party. */
    if (message->notice == NOTICE_SPONSOR)
        item->audit.action_id = audit.action_id;
    if (event->type != OBJECT_DOMAIN)
        return true;
    bool is_lost = event->operation == EVENT_TRANSFER &&
                   actor_is_registrar(call, event_text_before(event, "registrar-id"));
    item->kind = is_lost ? INBOX_LOST_DOMAIN : INBOX_DOMAIN;
    if (is_lost || message->notice != NOTICE_SPONSOR)
        return true;
    if (event->audit_text)
        item->audit.text = event->audit_text;
    return !event->server_transaction ||
           !domain_version_at(call, event->name, event->number, 0).is_intermediate;
}

/* Returns whether to go on. */
static bool offer(const struct inbox_search *search, const struct inbox_item *item)
{
    if (!date_in_range(search->range, item->time) ||
        (search->action_id && !text_equal(search->action_id, item->audit.action_id)))
        return true;
    return search->take(item, search->argument);
}

bool inbox_step(struct call *call, const struct inbox_search *search, struct inbox_place *place)
{
    if (!actor_require_registrar(call))
        return false;
    double deadline = date_monotonic() + PAGE_STEP_SECONDS;
    find_start(call, search, place);
    struct stream replies = open_replies(call, search, place);
    struct stream messages = {&message_table,
                              page_after(call, messages_of(call->arena, call->actor.id),
                                         place->message, MESSAGES_IN_STEP),
                              0};
    while (call_ok(call)) {
        const struct action_reply *reply = peek(call, search->range, &replies);
        const struct message *message = peek(call, search->range, &messages);
        /* Which of the two comes next cannot be told without the next page. */
        if ((!reply && replies.page.next) || (!message && messages.page.next))
            return true;
        struct inbox_item item;
        if (reply && (!message || reply->after_message < message->number)) {
            replies.place++;
            place->action = reply->number;
            item = item_of_reply(call, reply);
        } else if (message) {
            messages.place++;
            place->message = message->number;
            if (!read_message(call, message, &item))
                continue;
        } else {
            break;
        }
        if (!offer(search, &item))
            break;
        if (date_monotonic() > deadline)
            return true;
    }
    return false;
}
