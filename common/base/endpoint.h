/* A host and a port, as a user writes them. Nothing is looked up. */
#ifndef BASE_ENDPOINT_H
#define BASE_ENDPOINT_H

#include "common/base/arena.h"

struct endpoint {
    const char *host, *port;
    const char *label; /* HOST:PORT, for messages */
};

/*
 * Reads HOST:PORT or [IPV6]:PORT. One who connects gives `usual_port`, and may then leave out the
 * port. One who listens gives NULL, and may ask for port 0.
 */
bool endpoint_parse(struct arena *arena, const char *text, const char *usual_port,
                    struct endpoint *endpoint);

#endif
