/*
 * Objects as they were just after the event with a given number, which may be any object's. That is
 * what the object's next event has as its `before`. The number VERSION_PRESENT stands for now.
 */
#ifndef OBJECTS_VERSION_H
#define OBJECTS_VERSION_H

#include "common/registry/call/call.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/event_table.h"

#define VERSION_PRESENT 0

/* NULL if the object was not there, or if its state is not known because it dates from format 1. */
void *version_load(struct call *call, enum object_type type, const char *name, int64_t number);

/* The object as it was just before its event. NULL if it was not there, or cannot be read. */
void *version_before(struct call *call, const struct event *event);

/* Returns whether the event removed its object, which the deletion of a domain need not do. */
bool version_ends_object(struct call *call, const struct event *event);

/* Each is NULL if there is none. With 0, the first gives the object's first event. */
struct event *version_event_after(struct call *call, enum object_type type, const char *name,
                                  int64_t number);
struct event *version_event_up_to(struct call *call, enum object_type type, const char *name,
                                  int64_t number);
struct event *version_event_with_number(struct call *call, int64_t number);

/*
 * A version of a domain starts with one of its own events, or with a change to the cluster, the
 * glue or a contact that it has at that time. This is the event that ends the one at `number`, or
 * NULL. `domain` is that version, or NULL.
 */
struct event *version_next_change(struct call *call, const char *name, const struct domain *domain,
                                  int64_t number);

/* The event with which the domain's present version began. */
struct event *version_latest_change(struct call *call, const struct domain *domain);

/* Since when the version has been under the operator's lock or hold; and lapsed or in redemption.
 */
int64_t version_locked_since(struct call *call, const struct domain *domain, int64_t number);
int64_t version_cancelled_since(struct call *call, const struct domain *domain, int64_t number);

#endif
