/* The resident driver: one event loop that serves many connections, with the store kept open. */
#ifndef RESIDENT_RESIDENT_H
#define RESIDENT_RESIDENT_H

#include "srrpd/driver/listener.h"

/* Serves until SIGTERM or SIGINT. False if it could not start. */
bool resident_serve(struct service *service, const struct listeners *listeners);

#endif
