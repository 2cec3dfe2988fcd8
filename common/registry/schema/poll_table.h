/*
 * The records of EPP's poll queues. A queue is kept apart from the list of messages, because an
 * acknowledgement takes nothing from that list, and because the two do not tell of the same events.
 */
#ifndef SCHEMA_POLL_TABLE_H
#define SCHEMA_POLL_TABLE_H

#include "common/registry/schema/message_table.h"

/* A registrar has none until its first message. */
struct poll_queue {
    struct record record;
    const char *registrar;
    int64_t last_message; /* the highest number that a message has had */
    int64_t count;
};

/* The key is the registrar's id. */
extern const struct table poll_queue_table;

/* A struct message for each that has not been acknowledged. */
extern const struct table poll_message_table;

/* A registrar's queue, oldest first. Every key ends with the message's number. */
struct range poll_messages_of(struct arena *arena, const char *registrar);

/* An empty one if the registrar has none yet. NULL, and a refusal, if it is damaged. */
struct poll_queue *poll_queue_load(struct call *call, const char *registrar);

/* Stores the message as the last of its registrar's queue, and returns its number. */
int64_t poll_queue_append(struct call *call, struct message message);

#endif
