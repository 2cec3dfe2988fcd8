/* The record of a message, which points a registrar to an event that concerns it. */
#ifndef SCHEMA_MESSAGE_TABLE_H
#define SCHEMA_MESSAGE_TABLE_H

#include "common/registry/call/call.h"
#include "common/registry/schema/event_table.h"

/* Why the registrar is told. */
enum notice {
    NOTICE_PARTY,          /* it takes part in the change, but is not the sponsor */
    NOTICE_SPONSOR,        /* the only notice that shows the operator's reason */
    NOTICE_TRANSFER_ENDED, /* the event ended a transfer that it was a party to */
    NOTICE_DEPENDANT,      /* its domains use the name servers within the event's domain */
};

struct message {
    struct record record;
    const char *registrar;
    int64_t number, time;
    const char *name;    /* of the event's object */
    int64_t type, event; /* that object's type, and the event's number */
    int64_t notice;
    const char *text; /* in place of an event: from format 1, or about money */
};

extern const struct table message_table;

/* The poll queues keep their messages in the same form. */
extern const struct field message_fields[];
const char *message_key(struct arena *arena, const void *record);

/* A new message, which has no number yet. */
struct message message_of_event(const char *registrar, const struct event *event,
                                enum notice notice);

/* Returns whether the message is past message-retention. */
bool message_is_expired(const struct call *call, const struct message *message);

/* A registrar's messages, oldest first. Every key ends with the message's number. */
struct range messages_of(struct arena *arena, const char *registrar);

#endif
