/* The attributes of each successful reply, from the request's outcome. */
#ifndef RRP_BODY_H
#define RRP_BODY_H

#include "common/base/buffer.h"
#include "srrpd/rrp/request.h"

typedef void rrp_body(struct buffer *out, const struct rrp_request *request);

rrp_body rrp_body_new_domain, rrp_body_expiry, rrp_body_domain, rrp_body_addresses, rrp_body_host,
    rrp_body_protocol;

#endif
