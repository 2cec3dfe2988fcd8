/*
 * Every change to an object is saved through here, together with its event. A change has two
 * steps, so that messages can point to the event in between: start it, then save the object.
 */
#ifndef OBJECTS_EVENT_H
#define OBJECTS_EVENT_H

#include "common/registry/call/call.h"
#include "common/registry/schema/event_table.h"

/* An event by the call's actor, with its number. `detail` may be NULL. The public is refused. */
struct event *event_start(struct call *call, enum object_type type, const char *name,
                          enum event_operation operation, const char *detail);

/*
 * Each writes the event, with the record as the store has it, and then the change itself. A sponsor
 * that did not make the change gets it in its poll queue.
 */
bool event_save_object(struct call *call, struct event *event, void *record);
bool event_delete_object(struct call *call, struct event *event, void *record);

#endif
