/*
 * The pending or else the latest transfer of a domain or a contact. These functions do not ask who
 * the actor is: the caller has found that it may see the transfer.
 */
#ifndef OBJECTS_TRANSFER_VIEW_H
#define OBJECTS_TRANSFER_VIEW_H

#include "common/registry/call/call.h"
#include "common/registry/schema/contact_table.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/event_table.h"
#include "common/registry/schema/message_table.h"

struct transfer_view {
    enum object_type type;
    const char *name; /* the domain's, or the contact's id */
    /*
     * While it is pending, `settled` is when it times out, or DATE_LAST if it never does, and
     * `expires` is what the period would lead to.
     */
    struct transfer_outcome transfer;
    const char *status_word; /* RFC 5730's */
};

/* Each is NULL if the object has had no transfer. */
const struct transfer_view *transfer_view_of_domain(struct call *call, const struct domain *domain);
const struct transfer_view *transfer_view_of_contact(struct call *call,
                                                     const struct contact *contact);

/*
 * The transfer as it was at the event, for a message with that notice. NULL, and no refusal, if the
 * message is not about a transfer, or if the event dates from format 1.
 */
const struct transfer_view *transfer_view_of_event(struct call *call, const struct event *event,
                                                   enum notice notice);

#endif
