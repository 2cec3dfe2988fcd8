/* Who is at the other end of a connection. */
#ifndef DRIVER_PEER_H
#define DRIVER_PEER_H

#include "common/base/arena.h"

#include <sys/socket.h>

/* NULL unless it is an IPv4 or IPv6 address. */
const char *peer_format_address(struct arena *arena, const struct sockaddr_storage *address);

#endif
