/* One connection of the resident server: reading, writing, and their time limits. */
#ifndef RESIDENT_CONNECTION_H
#define RESIDENT_CONNECTION_H

#include "srrpd/driver/resident/state.h"

/* Any of these may close and free the connection. */
void connection_open(struct server *server, int descriptor, struct offer offer,
                     const char *address);
void connection_reply(struct connection *connection);
void connection_dismiss_if_idle(struct connection *connection);
void connection_close(struct connection *connection);

#endif
