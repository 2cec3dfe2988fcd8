/* EPP (RFC 5730 to 5734): a connection from its greeting to its close. */
#ifndef EPP_PROTOCOL_H
#define EPP_PROTOCOL_H

#include "srrpd/session/session.h"

extern const struct protocol epp_protocol;

#endif
