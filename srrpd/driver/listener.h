/* The sockets that a resident server listens on: its own, or those it was started with. */
#ifndef DRIVER_LISTENER_H
#define DRIVER_LISTENER_H

#include "common/base/endpoint.h"
#include "srrpd/session/session.h"

#define LISTENER_LIMIT 32

struct listeners {
    struct listener {
        int descriptor;
        struct offer offer;
    } items[LISTENER_LIMIT];
    size_t count;
};

/* Returns NULL, or why not. */
const char *listener_open(struct listeners *listeners, const struct endpoint *endpoint,
                          struct offer offer);

/*
 * Takes the listening sockets of systemd, or the one that xinetd gives with wait = yes. A socket
 * whose FileDescriptorName names a protocol to `find_protocol` serves that one. The others serve
 * the offer's.
 */
void listener_inherit(struct listeners *listeners, struct offer offer,
                      const struct protocol *(*find_protocol)(const char *name));

/*
 * Sets TCP_QUICKACK. Turning it off on a listening socket saves a packet: the reply is the
 * acknowledgement.
 */
void listener_acknowledge_at_once(int descriptor, bool at_once);

/* Such as "srrp on 127.0.0.1:6480". */
const char *listener_describe(struct arena *arena, const struct listener *listener);

#endif
