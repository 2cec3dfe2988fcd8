/* RRP 2.0.0 (RFC 2832 and RFC 3632). docs/rrp.md describes it. */
#ifndef RRP_PROTOCOL_H
#define RRP_PROTOCOL_H

#include "srrpd/session/session.h"

extern const struct protocol rrp_protocol;

#endif
