#include "srrpd/driver/peer.h"

#include "common/base/address.h"

#include <netinet/in.h>

const char *peer_format_address(struct arena *arena, const struct sockaddr_storage *address)
{
    const void *bytes = &((const struct sockaddr_in *)address)->sin_addr;
    if (address->ss_family == AF_INET6)
        bytes = &((const struct sockaddr_in6 *)address)->sin6_addr;
    return address_format(arena, address->ss_family, bytes);
}
