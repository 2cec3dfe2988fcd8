/*
 * Slow work beside the event loop. Each lane has one thread, which starts at its first use. So
 * Argon2 never needs more than 19 MiB, and the OpenPGP library needs no locks.
 */
#ifndef RESIDENT_WORKER_H
#define RESIDENT_WORKER_H

#include "srrpd/driver/resident/state.h"

/* Runs request_work for the connection, and then puts it back in the ready queue. */
void worker_submit(struct server *server, struct connection *connection, enum session_lane lane);
void worker_stop_all(struct server *server);

#endif
