#include "tools/srrp/tcp.h"

#include "common/base/date.h"
#include "common/base/file.h"
#include "common/base/text.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

/* Returns 0, or the cause of the failure. */
static int establish(int descriptor, const struct addrinfo *address, double deadline)
{
    /* Without TCP_NODELAY, the request waits for the handshake to be acknowledged. */
    int on = 1, cause = 0;
    socklen_t size = sizeof cause;
    if (setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) != 0 ||
        (connect(descriptor, address->ai_addr, address->ai_addrlen) != 0 && errno != EINPROGRESS) ||
        !file_wait(descriptor, POLLOUT, deadline) ||
        getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &cause, &size) != 0)
        return errno;
    return cause;
}

static int connect_any(const struct addrinfo *address, double deadline, int *cause)
{
    for (; address; address = address->ai_next) {
        int descriptor = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
        if (descriptor < 0) {
            /* On a system without IPv6, an earlier IPv4 address's error says more than this one. */
            if (*cause == 0)
                *cause = errno;
            continue;
        }
        /* An address that never answers must leave time for the others. */
        double limit = address->ai_next ? (date_monotonic() + deadline) / 2 : deadline;
        *cause = establish(descriptor, address, limit);
        if (*cause == 0)
            return descriptor;
        close(descriptor);
    }
    return -1;
}

int tcp_connect(struct arena *arena, const struct endpoint *server, double deadline,
                const char **error)
{
    struct addrinfo *addresses, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int cause = getaddrinfo(server->host, server->port, &hints, &addresses);
    if (cause != 0) {
        *error = text_join(arena, "cannot find the host: ", gai_strerror(cause));
        return -1;
    }
    int descriptor = connect_any(addresses, deadline, &cause);
    freeaddrinfo(addresses);
    if (descriptor < 0)
        *error = text_join(arena, "cannot connect: ", strerror(cause));
    return descriptor;
}
