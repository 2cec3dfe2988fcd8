#include "srrpd/peer.h"

#include <arpa/inet.h>

const char *peer_format_address(struct arena *arena, const struct sockaddr_storage *address)
{
    const void *bytes = &((const struct sockaddr_in *)address)->sin_addr;
    if (address->ss_family == AF_INET6)
        bytes = &((const struct sockaddr_in6 *)address)->sin6_addr;
    return inet_ntop(address->ss_family, bytes, arena_allocate(arena, INET6_ADDRSTRLEN),
                     INET6_ADDRSTRLEN);
}
