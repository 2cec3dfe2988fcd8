/* A server's place, as a user writes it. Pure: nothing is looked up. */
#ifndef SRRP_SERVER_H
#define SRRP_SERVER_H

#include "common/base/arena.h"

struct server {
    const char *host, *port;
    const char *label; /* HOST:PORT, for messages */
};

/* Reads HOST, HOST:PORT, an IPv6 address, or one in brackets with or without :PORT. */
bool server_parse(struct arena *arena, const char *text, struct server *server);

#endif
