/* The protocols that the server speaks. A new one is a folder, and a row in protocols.c. */
#ifndef SRRPD_PROTOCOLS_H
#define SRRPD_PROTOCOLS_H

#include "srrpd/session/session.h"

/* NULL if there is none of that name. */
const struct protocol *protocol_find(const char *name);

#endif
