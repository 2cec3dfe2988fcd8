#include "srrpd/driver/resident/connection.h"

#include "common/base/address.h"
#include "common/base/date.h"
#include "srrpd/driver/proxy.h"
#include "srrpd/session/request.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#define KIBIBYTE ((size_t)1024)

/*
 * Once unfinished requests hold `total` bytes of memory, those that hold more than `small` are
 * refused.
 */
static const struct {
    size_t total, small;
} input_budgets[INPUT_BUDGETS] = {
    [BUDGET_OF_SMALL_REQUESTS] = {8 * KIBIBYTE * KIBIBYTE, 2 * KIBIBYTE},
    [BUDGET_OF_LARGE_REQUESTS] = {32 * KIBIBYTE * KIBIBYTE, 16 * KIBIBYTE},
    [BUDGET_OF_PUBLIC] = {4 * KIBIBYTE * KIBIBYTE, 2 * KIBIBYTE},
};

#define STOPPING "the server is stopping"
#define OVER_BUDGET "too many large requests are unfinished"

static size_t budget_of(const struct connection *connection)
{
    return connection->session.protocol->input_budget;
}

static void stop_watching(struct connection *connection)
{
    ev_io_stop(connection->server->loop, &connection->io);
    ev_timer_stop(connection->server->loop, &connection->timer);
}

/* A `deadline` of 0 leaves the timer as it is. */
static void watch(struct connection *connection, int events, double deadline)
{
    struct ev_loop *loop = connection->server->loop;
    /* ev_io_set costs a system call, even for the same events as before. */
    if (!(connection->io.events & events)) {
        ev_io_stop(loop, &connection->io);
        ev_io_set(&connection->io, connection->io.fd, events);
    }
    ev_io_start(loop, &connection->io);
    if (deadline > 0) {
        ev_timer_stop(loop, &connection->timer);
        ev_now_update(loop);
        ev_timer_set(&connection->timer, deadline - date_monotonic(), 0);
        ev_timer_start(loop, &connection->timer);
    }
}

void connection_close(struct connection *connection)
{
    struct server *server = connection->server;
    stop_watching(connection);
    session_end(&connection->session);
    close(connection->io.fd);
    if (connection->next)
        connection->next->link = connection->link;
    *connection->link = connection->next;
    server->connection_count--;
    server->buffered_input[budget_of(connection)] -= connection->counted_input;
    free(connection);
}

static void drop(struct connection *connection, const char *reason)
{
    connection->session.started = date_monotonic();
    connection->session.entry.reason = reason;
    request_log(&connection->session);
    connection_close(connection);
}

/* Returns whether the header is valid so far. */
static bool take_proxy_header(struct connection *connection)
{
    struct session *session = &connection->session;
    const char *address;
    int length =
        proxy_parse(&session->arena, buffer_text(&session->input), session->input.length, &address);
    if (length <= 0)
        return length == PROXY_INCOMPLETE && !session->input_ended && !session->timed_out;
    session_set_peer(session, address, NULL);
    session_drop_input(session, (size_t)length);
    connection->needs_proxy_header = false;
    return true;
}

/* The small buffer that an idle connection keeps is no unfinished request, and does not count. */
static void count_input(struct connection *connection)
{
    const struct buffer *input = &connection->session.input;
    size_t capacity = input->length > 0 ? input->capacity : 0;
    connection->server->buffered_input[budget_of(connection)] +=
        capacity - connection->counted_input;
    connection->counted_input = capacity;
}

static bool is_within_budget(struct connection *connection)
{
    count_input(connection);
    size_t budget = budget_of(connection);
    return connection->counted_input <= input_budgets[budget].small ||
           connection->server->buffered_input[budget] <= input_budgets[budget].total;
}

/* Has the protocol answer now, as it would at the deadline. */
static void cut_short(struct session *session, const char *reason)
{
    session->timed_out = true;
    session->cut_short = reason;
}

static void queue_for_answer(struct connection *connection)
{
    stop_watching(connection);
    request_parse(&connection->session);
    connection->stage = CONNECTION_WAITING;
    queue_push(&connection->server->ready, connection);
}

/* A client with a session is told why it ends. Any other retries when it gets no reply. */
static void refuse_large_request(struct connection *connection)
{
    struct session *session = &connection->session;
    if (!session->may_idle) {
        drop(connection, "dropped: " OVER_BUDGET);
        return;
    }
    session_drop_input(session, session->input.length);
    count_input(connection);
    cut_short(session, OVER_BUDGET);
    session->started = date_monotonic();
    queue_for_answer(connection);
}

/* Queues the connection if it has a request, and otherwise waits for more. */
static void look_at_input(struct connection *connection)
{
    struct session *session = &connection->session;
    connection->stage = CONNECTION_READING;
    if (connection->needs_proxy_header && !take_proxy_header(connection)) {
        drop(connection, session->input.length ? "dropped: no valid PROXY header" : NULL);
    } else if (!connection->needs_proxy_header && session_ready(session)) {
        queue_for_answer(connection);
    } else if (!is_within_budget(connection)) {
        refuse_large_request(connection);
    } else {
        /* A client that sends in pieces may be waiting for the acknowledgement. */
        if (session->input.length > 0)
            listener_acknowledge_at_once(connection->io.fd, true);
        watch(connection, EV_READ, session->deadline);
    }
}

static bool must_wait(ssize_t result)
{
    return result < 0 && (errno == EAGAIN || errno == EINTR);
}

/* The loop may have been held up past the deadline, so what has come meanwhile is read first. */
static void read_input(struct connection *connection, bool deadline_passed)
{
    char bytes[16384];
    ssize_t got = read(connection->io.fd, bytes, sizeof bytes);
    if (got < 0 && !must_wait(got)) {
        connection_close(connection);
        return;
    }
    if (got >= 0)
        session_receive(&connection->session, bytes, (size_t)got);
    else if (deadline_passed)
        connection->session.timed_out = true;
    look_at_input(connection);
}

static void discard_input(struct connection *connection)
{
    char bytes[16384];
    ssize_t got = read(connection->io.fd, bytes, sizeof bytes);
    if (got <= 0 && !must_wait(got))
        connection_close(connection);
}

static void end_reply(struct connection *connection)
{
    struct session *session = &connection->session;
    if (!session->closing) {
        session_finish(session);
        if (connection->server->service->is_stopping)
            cut_short(session, STOPPING);
        look_at_input(connection);
    } else if (shutdown(connection->io.fd, SHUT_WR) == 0 && session_should_linger(session)) {
        connection->stage = CONNECTION_LINGERING;
        watch(connection, EV_READ, date_monotonic() + SESSION_LINGER_SECONDS);
    } else {
        connection_close(connection);
    }
}

/* A `deadline` of 0 keeps the one that is set. */
static void write_output(struct connection *connection, double deadline)
{
    const struct buffer *reply = &connection->session.reply;
    size_t left = reply->length - connection->sent;
    /* MSG_MORE lets the last reply and the shutdown go out as one packet. */
    int flags = connection->session.closing ? MSG_MORE : 0;
    ssize_t wrote = left ? send(connection->io.fd, reply->data + connection->sent, left, flags) : 0;
    if (wrote > 0)
        connection->sent += (size_t)wrote;
    if (wrote < 0 && !must_wait(wrote))
        connection_close(connection);
    else if (connection->sent < reply->length)
        watch(connection, EV_WRITE, deadline);
    else
        end_reply(connection);
}

void connection_reply(struct connection *connection)
{
    connection->stage = CONNECTION_WRITING;
    connection->sent = 0;
    write_output(connection, date_monotonic() + session_timeout(&connection->session, false));
}

static void on_ready(struct ev_loop *loop, ev_io *io, int events)
{
    (void)loop;
    (void)events;
    struct connection *connection = io->data;
    if (connection->stage == CONNECTION_READING)
        read_input(connection, false);
    else if (connection->stage == CONNECTION_WRITING)
        write_output(connection, 0);
    else
        discard_input(connection);
}

static void on_deadline(struct ev_loop *loop, ev_timer *timer, int events)
{
    (void)loop;
    (void)events;
    struct connection *connection = timer->data;
    if (connection->stage == CONNECTION_READING)
        read_input(connection, true);
    else
        connection_close(connection);
}

void connection_dismiss_if_idle(struct connection *connection)
{
    struct session *session = &connection->session;
    if (connection->stage != CONNECTION_READING || !session_is_idle(session))
        return;
    cut_short(session, STOPPING);
    look_at_input(connection);
}

void connection_open(struct server *server, int descriptor, struct offer offer, const char *address)
{
    struct connection *connection = malloc(sizeof *connection);
    if (!connection)
        abort();
    *connection = (struct connection){
        .server = server, .next = server->connections, .link = &server->connections};
    if (connection->next)
        connection->next->link = &connection->next;
    server->connections = connection;
    server->connection_count++;
    ev_io_init(&connection->io, on_ready, descriptor, EV_READ);
    ev_timer_init(&connection->timer, on_deadline, 0, 0);
    connection->io.data = connection->timer.data = connection;

    struct session *session = &connection->session;
    session_start(session, server->service, offer);
    session_set_peer(session, address, NULL);
    connection->needs_proxy_header =
        session->peer.address &&
        address_in_any(session->peer.address, &server->service->config.proxy_from);
    /* Most often the request is there already, and the connection never has to be watched. */
    if (session->reply.length)
        connection_reply(connection);
    else
        read_input(connection, false);
}
