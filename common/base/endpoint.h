/* A host and a port, as a user writes them. Nothing is looked up. */
#ifndef BASE_ENDPOINT_H
#define BASE_ENDPOINT_H

#include "common/base/arena.h"

struct endpoint {
    const char *host, *port;
    const char *label; /* HOST:PORT, for messages */
};

/*
 * Reads HOST:PORT or [IPV6]:PORT. A client gives `usual_port`, and the text may then leave out the
 * port. A listener gives NULL, and the text may then ask for port 0.
 */
bool endpoint_parse(struct arena *arena, const char *text, const char *usual_port,
                    struct endpoint *endpoint);

#endif
