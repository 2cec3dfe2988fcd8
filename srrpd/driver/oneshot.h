/* The default driver: one connection, on standard input and output. */
#ifndef DRIVER_ONESHOT_H
#define DRIVER_ONESHOT_H

#include "srrpd/session/session.h"

void oneshot_serve(struct service *service, struct offer offer);

#endif
