#include "srrpd/driver/listener.h"

#include "common/base/text.h"
#include "srrpd/driver/inetd.h"
#include "srrpd/driver/peer.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SYSTEMD_FIRST_DESCRIPTOR 3

static int bind_and_listen(const struct addrinfo *address)
{
    int yes = 1, descriptor = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (descriptor < 0)
        return -1;
    if (setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) == 0 &&
        (address->ai_family != AF_INET6 ||
         setsockopt(descriptor, IPPROTO_IPV6, IPV6_V6ONLY, &yes, sizeof yes) == 0) &&
        bind(descriptor, address->ai_addr, address->ai_addrlen) == 0 &&
        listen(descriptor, SOMAXCONN) == 0)
        return descriptor;
    int cause = errno;
    close(descriptor);
    errno = cause;
    return -1;
}

const char *listener_open(struct listeners *listeners, const struct endpoint *endpoint,
                          struct offer offer)
{
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found;
    int code = getaddrinfo(endpoint->host, endpoint->port, &hints, &found);
    if (code != 0)
        return gai_strerror(code);
    int descriptor = bind_and_listen(found);
    const char *error = descriptor < 0 ? strerror(errno) : NULL;
    freeaddrinfo(found);
    if (!error)
        listeners->items[listeners->count++] = (struct listener){descriptor, offer};
    return error;
}

static void take(struct listeners *listeners, int descriptor, struct offer offer)
{
    int listening = 0;
    socklen_t size = sizeof listening;
    if (getsockopt(descriptor, SOL_SOCKET, SO_ACCEPTCONN, &listening, &size) == 0 && listening &&
        listeners->count < LISTENER_LIMIT)
        listeners->items[listeners->count++] = (struct listener){descriptor, offer};
}

static int64_t number_in(const char *variable)
{
    const char *text = getenv(variable);
    int64_t number;
    return text && text_parse_number(text, 0, INT32_MAX, &number) ? number : 0;
}

void listener_inherit(struct listeners *listeners, struct offer offer,
                      const struct protocol *(*find_protocol)(const char *name))
{
    int64_t count = number_in("LISTEN_FDS");
    if (count == 0 || number_in("LISTEN_PID") != getpid()) {
        take(listeners, STDIN_FILENO, offer);
        if (listeners->count == 0)
            return;
        inetd_stop_with_parent(STDIN_FILENO);
        /* xinetd's backlog of 64 would overflow during one flush. On failure, it just stays. */
        (void)listen(STDIN_FILENO, SOMAXCONN);
        return;
    }
    struct arena arena = {0};
    const char *text = getenv("LISTEN_FDNAMES");
    struct list names = list_split(&arena, text ? text : "", ":");
    for (size_t i = 0; i < (size_t)count && i < LISTENER_LIMIT; i++) {
        const struct protocol *named = i < names.count ? find_protocol(names.items[i]) : NULL;
        take(listeners, SYSTEMD_FIRST_DESCRIPTOR + (int)i,
             (struct offer){named ? named : offer.protocol, offer.has_tls});
    }
    arena_free(&arena);
}

void listener_acknowledge_at_once(int descriptor, bool at_once)
{
    /* It fails only on a socket that is not TCP, which has no need of it. */
    setsockopt(descriptor, IPPROTO_TCP, TCP_QUICKACK, &(int){at_once}, sizeof(int));
}

const char *listener_describe(struct arena *arena, const struct listener *listener)
{
    struct sockaddr_storage own;
    memset(&own, 0, sizeof own);
    socklen_t size = sizeof own;
    const char *address = getsockname(listener->descriptor, (struct sockaddr *)&own, &size) == 0
                              ? peer_format_address(arena, &own)
                              : NULL;
    if (!address)
        return text_join(arena, listener->offer.protocol->name, " on a local socket");
    /* The port has the same place in both families. */
    return arena_format(arena, strchr(address, ':') ? "%s on [%s]:%u" : "%s on %s:%u",
                        listener->offer.protocol->name, address,
                        ntohs(((const struct sockaddr_in *)&own)->sin_port));
}
