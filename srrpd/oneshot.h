/* The default driver: one connection, on standard input and output. */
#ifndef SRRPD_ONESHOT_H
#define SRRPD_ONESHOT_H

#include "srrpd/session.h"

void oneshot_serve(struct service *service, const struct protocol *protocol);

#endif
