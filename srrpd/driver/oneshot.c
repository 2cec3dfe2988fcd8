#include "srrpd/driver/oneshot.h"

#include "common/base/date.h"
#include "common/base/file.h"
#include "srrpd/driver/peer.h"
#include "srrpd/session/request.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

/* The count of bytes; 0 at the end; -1 with errno ETIMEDOUT at the deadline, or another cause. */
static ssize_t read_until(char *bytes, size_t size, double deadline)
{
    while (file_wait(STDIN_FILENO, POLLIN, deadline)) {
        ssize_t got = read(STDIN_FILENO, bytes, size);
        if (got >= 0 || (errno != EINTR && errno != EAGAIN))
            return got;
    }
    return -1;
}

/*
 * Returns false if the connection broke: unlike its orderly end, that must not complete a request.
 */
static bool read_request(struct session *session)
{
    char bytes[4096];
    while (!session_ready(session)) {
        ssize_t got = read_until(bytes, sizeof bytes, session->deadline);
        if (got >= 0)
            session_receive(session, bytes, (size_t)got);
        else if (errno == ETIMEDOUT)
            session->timed_out = true;
        else
            return false;
    }
    return true;
}

/* Writes what can be written without blocking past the deadline. Returns how much, or -1. */
static ssize_t write_some(const char *bytes, size_t length, double deadline)
{
    ssize_t wrote = send(STDOUT_FILENO, bytes, length, MSG_DONTWAIT);
    if (wrote >= 0)
        return wrote;
    bool is_socket = errno != ENOTSOCK;
    if (is_socket && errno != EAGAIN && errno != EINTR)
        return -1;
    if (!file_wait(STDOUT_FILENO, POLLOUT, deadline))
        return -1;
    if (is_socket)
        return 0;
    /* A pipe that is ready takes PIPE_BUF bytes without blocking. */
    return write(STDOUT_FILENO, bytes, length < PIPE_BUF ? length : PIPE_BUF);
}

static bool write_reply(struct session *session)
{
    double deadline = date_monotonic() + session_timeout(session, false);
    const struct buffer *reply = &session->reply;
    for (size_t sent = 0; sent < reply->length;) {
        ssize_t wrote = write_some(reply->data + sent, reply->length - sent, deadline);
        if (wrote < 0)
            return false;
        sent += (size_t)wrote;
    }
    return true;
}

static void linger(void)
{
    char bytes[4096];
    double deadline = date_monotonic() + SESSION_LINGER_SECONDS;
    if (shutdown(STDOUT_FILENO, SHUT_WR) != 0)
        close(STDOUT_FILENO);
    while (!isatty(STDIN_FILENO) && read_until(bytes, sizeof bytes, deadline) > 0)
        continue;
}

/* Under stunnel the socket is only its pipe, and the real peer is in the environment. */
static void find_peer(struct session *session)
{
    struct sockaddr_storage peer = {0};
    socklen_t size = sizeof peer;
    const char *address = getenv("REMOTE_HOST");
    if (!address && getpeername(STDIN_FILENO, (struct sockaddr *)&peer, &size) == 0)
        address = peer_format_address(&session->lasting, &peer);
    session_set_peer(session, address, getenv("SSL_CLIENT_DN"));
}

void oneshot_serve(struct service *service, struct offer offer)
{
    struct session session;
    session_start(&session, service, offer);
    find_peer(&session);
    while (write_reply(&session)) {
        if (session.closing) {
            if (session_should_linger(&session))
                linger();
            break;
        }
        session_finish(&session);
        if (!read_request(&session))
            break;
        request_parse(&session);
        request_run_steps(&session);
        request_render(&session);
        log_flush(&service->log);
    }
    session_end(&session);
}
