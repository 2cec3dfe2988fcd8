#include "common/registry/operations/poll.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/message.h"
#include "common/registry/objects/poll_queue.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#include <string.h>

/*
 * An id is the registrar's number, and then the message's in this many digits. So no two queues
 * share an id, and a client may take it for a number.
 */
#define MESSAGE_DIGITS 9

static const char *id_start(struct call *call)
{
    return text_number(call->arena, call->actor.registrar->details.number, 1);
}

static const char *id_of_number(struct call *call, int64_t number)
{
    return text_join(call->arena, id_start(call), text_number(call->arena, number, MESSAGE_DIGITS));
}

/* 0 unless the id is one that this registrar's queue could have. */
static int64_t number_of_id(struct call *call, const char *id)
{
    const char *start = id_start(call);
    int64_t number;
    if (!text_starts(id, start) ||
        !text_parse_number(id + strlen(start), 1, KEY_NUMBER_LIMIT, &number))
        return 0;
    return text_equal(id, id_of_number(call, number)) ? number : 0;
}

/* Returns whether a record was damaged or missing, and takes that refusal back. */
static bool pass_over_damage(struct call *call)
{
    if (call->result != RESULT_UNREADABLE)
        return false;
    call_withdraw_refusal(call);
    return true;
}

static void add_data(struct call *call, const struct message *message, unsigned parts,
                     struct poll_message *shown)
{
    const struct event *event = message->text ? NULL : message_event(call, message);
    if (!event)
        return;
    shown->transfer = transfer_view_of_event(call, event, (enum notice)message->notice);
    if (!shown->transfer && message->notice == NOTICE_SPONSOR)
        shown->change = view_event(call, event, parts);
}

static void read_message(struct call *call, struct store_row row, unsigned parts,
                         struct poll_message *shown)
{
    const struct message *message = record_of_row(call, &poll_message_table, row);
    const char *text = message ? message_text(call, message) : NULL;
    if (!text) {
        pass_over_damage(call);
        text = text_join(call->arena, "this message cannot be read; tell ", call->config->contact);
    }
    shown->time = message ? message->time : call->now;
    shown->text = message ? text_join(call->arena, message->name, ": ", text) : text;
    if (message)
        add_data(call, message, parts, shown);
    if (pass_over_damage(call)) {
        shown->transfer = NULL;
        shown->change = NULL;
    }
}

struct poll_message poll_read(struct call *call, unsigned parts)
{
    if (!actor_require_registrar(call))
        return (struct poll_message){0};
    struct page page = page_read(call, poll_messages_of(call->arena, call->actor.id), NULL, 1);
    const struct poll_queue *queue = page.count ? poll_queue_load(call, call->actor.id) : NULL;
    if (!queue)
        return (struct poll_message){0};
    struct poll_message shown = {.id = id_of_number(call, key_last_number(page.rows[0].key)),
                                 .count = queue->count};
    read_message(call, page.rows[0], parts, &shown);
    return shown;
}

int64_t poll_acknowledge(struct call *call, const char *id)
{
    struct poll_queue *queue =
        actor_require_registrar(call) ? poll_queue_load(call, call->actor.id) : NULL;
    if (!queue)
        return 0;
    struct range range = poll_messages_of(call->arena, call->actor.id);
    const char *key = range_key_of_number(call->arena, range, number_of_id(call, id));
    if (record_exists(call, range.table, key))
        poll_queue_remove(call, queue, key);
    else
        call_refuse(call, RESULT_NO_MESSAGE, "your queue has no message with this msgID");
    return queue->count;
}
