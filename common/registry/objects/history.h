/*
 * The history of a domain name: its own events, and those of each cluster during the time that the
 * domain used it. A change to a cluster is so written once, however many domains share it.
 */
#ifndef OBJECTS_HISTORY_H
#define OBJECTS_HISTORY_H

#include "common/registry/call/call.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/event_table.h"

/* A place in a history, which is read from the newest event back. It holds between transactions. */
struct history {
    const char *name;
    bool one_registration; /* stop at the event that made the current registration */
    int64_t before;        /* the number of the event read last; 0 at the start */
    int64_t cluster;       /* the one that the domain used just before that event */
    bool ended;
};

/* `domain` is the one that has the name now, or NULL. */
struct history history_start(const char *name, const struct domain *domain, bool one_registration);

/* Reads up to `limit` more events, and returns how many. */
size_t history_read(struct call *call, struct history *history, struct event **events,
                    size_t limit);

/* Returns whether the event is the first of a registration. */
bool history_starts_with(const struct event *event);

/* Returns whether a cluster's event with this operation counts as a change to its domains. */
bool history_takes_in(int64_t operation);

#endif
