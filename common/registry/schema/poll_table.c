#include "common/registry/schema/poll_table.h"

#include "common/registry/schema/fields.h"
#include "common/registry/schema/record.h"

#define RECORD poll_queue
static const struct field queue_fields[] = {
    {REGISTRAR(registrar)},
    {"last-message", AT(NUMBER, last_message)},
    {"count", AT(NUMBER, count)},
    {0},
};

static const char *key_of_queue(struct arena *arena, const void *record)
{
    (void)arena;
    return ((const struct poll_queue *)record)->registrar;
}

const struct table poll_queue_table = {
    {"poll-queue", STORE_JOURNAL}, sizeof(struct poll_queue), queue_fields, key_of_queue, NULL};

const struct table poll_message_table = {
    {"poll-message", STORE_JOURNAL}, sizeof(struct message), message_fields, message_key, NULL};

struct range poll_messages_of(struct arena *arena, const char *registrar)
{
    return range_under(arena, &poll_message_table.store, registrar);
}

struct poll_queue *poll_queue_load(struct call *call, const char *registrar)
{
    struct poll_queue *queue = record_load(call, &poll_queue_table, registrar);
    if (queue || !call_ok(call))
        return queue;
    queue = arena_allocate(call->arena, sizeof *queue);
    queue->registrar = registrar;
    return queue;
}

int64_t poll_queue_append(struct call *call, struct message message)
{
    struct poll_queue *queue = poll_queue_load(call, message.registrar);
    if (!queue)
        return 0;
    message.record = (struct record){0};
    message.number = ++queue->last_message;
    queue->count++;
    record_save(call, &poll_queue_table, queue);
    record_save(call, &poll_message_table, &message);
    return message.number;
}
