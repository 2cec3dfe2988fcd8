/* SRRP 1.0: one request on each connection. docs/protocol.md describes it. */
#ifndef SRRP_PROTOCOL_H
#define SRRP_PROTOCOL_H

#include "srrpd/session/session.h"

extern const struct protocol srrp_protocol;

#endif
