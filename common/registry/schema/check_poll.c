#include "common/registry/schema/check_poll.h"

#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#include <inttypes.h>

static void count_row(struct call *call, struct store_row row, void *count)
{
    (void)call;
    (void)row;
    ++*(int64_t *)count;
}

void check_poll_queue(struct checker *checker, const void *record)
{
    const struct poll_queue *queue = record;
    struct call *call = checker->call;
    int64_t count = 0;
    checker_need_registrar(checker, queue->registrar);
    page_visit_all(call, poll_messages_of(call->arena, queue->registrar), count_row, &count);
    if (count != queue->count)
        checker_fault(checker, "its count is %" PRId64 ", but it has %" PRId64 " messages",
                      queue->count, count);
}

void check_poll_message(struct checker *checker, const void *record)
{
    const struct message *message = record;
    const struct poll_queue *queue = poll_queue_load(checker->call, message->registrar);
    if (queue && message->number > queue->last_message)
        checker_fault(checker, "its number is past the queue's last-message");
    check_event_of_message(checker, message);
}

void check_event_of_message(struct checker *checker, const struct message *message)
{
    struct call *call = checker->call;
    const char *event =
        event_key(call->arena, (enum object_type)message->type, message->name, message->event);
    if (!message->text && !record_exists(call, &event_table.store, event))
        checker_fault(checker, "there is no event %s", event);
}
