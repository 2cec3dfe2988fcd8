/* RDAP (RFC 7480, 9082 and 9083): the public's look-ups over HTTP, as JSON or as a page. */
#ifndef RDAP_PROTOCOL_H
#define RDAP_PROTOCOL_H

#include "srrpd/session/session.h"

extern const struct protocol rdap_protocol;

#endif
