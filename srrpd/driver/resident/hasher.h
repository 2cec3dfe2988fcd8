/* Runs Argon2 beside the event loop. It has one thread, so that it never needs more than 19 MiB. */
#ifndef RESIDENT_HASHER_H
#define RESIDENT_HASHER_H

#include "srrpd/driver/resident/state.h"

/* Runs a connection's secret work, and then puts it back in the ready queue. */
void hasher_submit(struct server *server, struct connection *connection);

void hasher_stop(struct server *server);

#endif
