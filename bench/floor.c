/*
 * The floor: a server that only reads a request to its NUL and sends a fixed reply of a typical
 * size, in as few packets as srrpd. Like srrpd it serves one connection on standard input and
 * output, or many with --listen 127.0.0.1:PORT.
 */
#include <arpa/inet.h>
#include <errno.h>
#include <netinet/tcp.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

static const char reply[] =
    "200 Command completed successfully\r\ndomain-name=d1234567890.example\r\nregistrar-id=r10\r\n"
    "expiry-date=2027-01-01\r\nexpire-date=2027-01-01\r\ncreated-date=2026-01-01\r\n"
    "cluster-id=12345\r\nstatus=active\r\ntext=Change: IMPORT DOMAIN\r\n"
    "text=Changed-date:2026-01-01 00:00:00 UTC\r\ntext=Changed-by: operator\r\n";

/* Returns whether the connection can be closed. */
static bool serve(int in, int out)
{
    char bytes[4096];
    ssize_t got = read(in, bytes, sizeof bytes);
    if (got > 0 && bytes[got - 1] == '\0')
        return send(out, reply, sizeof reply, MSG_MORE) != 0;
    return got == 0 || (got < 0 && errno != EAGAIN);
}

static void watch(int poller, int descriptor)
{
    struct epoll_event event = {.events = EPOLLIN, .data.fd = descriptor};
    if (epoll_ctl(poller, EPOLL_CTL_ADD, descriptor, &event) != 0)
        exit(EXIT_FAILURE);
}

static void accept_all(int poller, int listener)
{
    for (int client; (client = accept4(listener, NULL, NULL, SOCK_NONBLOCK)) >= 0;) {
        if (serve(client, client))
            close(client);
        else
            watch(poller, client);
    }
}

static int run_resident(uint16_t port)
{
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    int yes = 1, listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0),
        poller = epoll_create1(0);
    if (setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) != 0 ||
        bind(listener, (struct sockaddr *)&address, sizeof address) != 0 ||
        listen(listener, SOMAXCONN) != 0 ||
        setsockopt(listener, IPPROTO_TCP, TCP_QUICKACK, &(int){0}, sizeof(int)) != 0)
        return EXIT_FAILURE;
    watch(poller, listener);
    for (struct epoll_event events[64];;) {
        for (int count = epoll_wait(poller, events, 64, -1), i = 0; i < count; i++) {
            int ready = events[i].data.fd;
            if (ready == listener)
                accept_all(poller, listener);
            else if (serve(ready, ready))
                close(ready);
        }
    }
}

int main(int count, char **words)
{
    for (int i = 1; i + 1 < count; i++)
        if (strcmp(words[i], "--listen") == 0 && strchr(words[i + 1], ':'))
            return run_resident((uint16_t)strtol(strchr(words[i + 1], ':') + 1, NULL, 10));
    while (!serve(STDIN_FILENO, STDOUT_FILENO))
        continue;
    return EXIT_SUCCESS;
}
