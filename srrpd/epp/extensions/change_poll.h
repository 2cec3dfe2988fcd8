/* RFC 8590: what was done to the object of a poll's message, when, by whom and why. */
#ifndef EPP_CHANGE_POLL_H
#define EPP_CHANGE_POLL_H

#include "common/registry/objects/event_view.h"
#include "srrpd/epp/request.h"

/* Adds the part changePoll:changeData. */
void epp_write_change(struct epp_request *request, const struct event_view *change);

#endif
