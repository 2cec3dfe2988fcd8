/* A whole reply: its code, and then the attributes or the cause of the refusal. */
#ifndef RRP_REPLY_H
#define RRP_REPLY_H

#include "common/base/buffer.h"
#include "srrpd/rrp/request.h"

/*
 * Writes the reply with this code, or the nearest that the command may give. Returns the one
 * written.
 */
int rrp_write_reply(struct buffer *out, const struct rrp_request *request, int number);

#endif
