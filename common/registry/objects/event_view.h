/* An event as the sponsor of its object saw it then: nothing that came later shows. */
#ifndef OBJECTS_EVENT_VIEW_H
#define OBJECTS_EVENT_VIEW_H

#include "common/registry/objects/view.h"
#include "common/registry/schema/event_table.h"

struct event_view {
    int64_t number, time;
    enum event_operation operation;
    enum actor_kind actor;
    const char *registrar; /* if the actor is one */
    const char *server_transaction, *reason;
    bool extends_term; /* a domain expires later than it did */

    /* The object is shown as the event left it; or, if the event removed it, as it was before. */
    bool is_removal;
    /* One of the three is set. */
    const struct domain_view *domain;
    const struct host_view *host;
    const struct contact_view *contact;
};

/*
 * NULL, and no refusal, unless the event is of a domain, a host or a contact that the actor
 * sponsored then. `parts` are of enum view_part, for a domain.
 */
const struct event_view *view_event(struct call *call, const struct event *event, unsigned parts);

#endif
