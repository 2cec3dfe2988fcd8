/* Messages, which tell a registrar of the events that concern it. */
#ifndef OBJECTS_MESSAGE_H
#define OBJECTS_MESSAGE_H

#include "common/registry/call/call.h"
#include "common/registry/schema/event_table.h"
#include "common/registry/schema/message_table.h"

/*
 * Adds a message to the registrar's list, and to its poll queue. With NOTICE_SPONSOR it is only
 * listed, since saving an event has queued it for the sponsors.
 */
void message_send(struct call *call, const char *registrar, const struct event *event,
                  enum notice notice);

/*
 * Adds a message that has no event to the list and the poll queue, even of the registrar that
 * asks. `name` is that of the domain or the registrar that it is about.
 */
void message_send_text(struct call *call, const char *registrar, enum object_type type,
                       const char *name, const char *text);

/* Tells the sponsor of the event's object, unless it made the change itself or is told in bulk. */
void message_tell_sponsor(struct call *call, const char *sponsor, const struct event *event);

/* For a message that has no `text`. NULL, and a refusal, if its event cannot be read. */
struct event *message_event(struct call *call, const struct message *message);

/* The message in words. If its event cannot be read, that is NULL and refuses the call. */
const char *message_text(struct call *call, const struct message *message);

/*
 * Removes up to `limit` of a registrar's messages that are past message-retention, from its list
 * and then from its poll queue. Returns how many.
 */
size_t message_trim(struct call *call, const char *registrar, size_t limit);

#endif
