/* WHOIS (RFC 3912): one line in, and the public facts of a domain or a name server out. */
#ifndef WHOIS_WHOIS_H
#define WHOIS_WHOIS_H

#include "srrpd/session/session.h"

extern const struct protocol whois_protocol;

#endif
