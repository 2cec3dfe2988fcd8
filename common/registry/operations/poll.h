/* Reading and acknowledging the poll queue of the registrar that asks. */
#ifndef OPERATIONS_POLL_H
#define OPERATIONS_POLL_H

#include "common/registry/objects/event_view.h"
#include "common/registry/objects/transfer_view.h"

struct poll_message {
    const char *id; /* NULL if the queue is empty */
    int64_t count;  /* of the whole queue, with this message */
    int64_t time;
    const char *text;
    /* A message has one of these, or neither. */
    const struct transfer_view *transfer;
    const struct event_view *change;
};

/*
 * The oldest message, which stays in the queue. Whatever of it is damaged is left out, so that it
 * can still be acknowledged. `parts` are of enum view_part, for a domain.
 */
struct poll_message poll_read(struct call *call, unsigned parts);

/* Takes any one message from the queue, and returns how many are left. `id` may be any text. */
int64_t poll_acknowledge(struct call *call, const char *id);

#endif
