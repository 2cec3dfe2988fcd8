/* A whole reply: the registry's result as SRRP's code, and then the attributes or the refusal. */
#ifndef SRRP_REPLY_H
#define SRRP_REPLY_H

#include "srrpd/srrp/request.h"

void srrp_write_reply(struct buffer *out, const struct srrp_request *request);

#endif
