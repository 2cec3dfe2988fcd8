/* What goes into a registrar's poll queue, and what leaves it. Its own doing never goes in. */
#ifndef OBJECTS_POLL_QUEUE_H
#define OBJECTS_POLL_QUEUE_H

#include "common/registry/schema/event_table.h"
#include "common/registry/schema/poll_table.h"

void poll_queue_tell(struct call *call, const char *registrar, const struct event *event,
                     enum notice notice);

/* Tells the sponsors that the object had before and after the event. `record` is its new state. */
void poll_queue_tell_sponsors(struct call *call, const struct event *event, const void *record);

/* Tells a registrar of something about itself that has no event. */
void poll_queue_tell_text(struct call *call, const char *registrar, const char *text);

/* Removes the message with this key, which must exist, and need not be readable. */
void poll_queue_remove(struct call *call, struct poll_queue *queue, const char *key);

/* Removes up to `limit` messages that are past message-retention. Returns how many. */
size_t poll_queue_trim(struct call *call, const char *registrar, size_t limit);

#endif
