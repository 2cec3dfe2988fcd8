/* The event loop: accepting, signals, and stopping. */
#include "srrpd/driver/resident/resident.h"

#include "common/base/escape.h"
#include "common/base/text.h"
#include "srrpd/driver/peer.h"
#include "srrpd/driver/resident/batch.h"
#include "srrpd/driver/resident/connection.h"
#include "srrpd/driver/resident/worker.h"
#include "srrpd/session/request.h"

#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <syslog.h>
#include <unistd.h>

#define ACCEPTS_AT_ONCE 64
#define ACCEPT_PAUSE_SECONDS 0.1
#define STOP_SECONDS 3.0
#define RESERVED_DESCRIPTORS 64
#define KEPT_FREE_BYTES (2 * 1024 * 1024)

/* Writes a line to the log, and to whoever started the server. */
static void announce(struct server *server, int priority, const char *what, const char *detail)
{
    struct arena arena = {0};
    const char *line = escape_controls(&arena, text_join(&arena, what, detail));
    log_line(&server->service->log, priority, line);
    log_flush(&server->service->log);
    fprintf(stderr, "srrpd: %s\n", line);
    arena_free(&arena);
}

static bool do_nothing(void *argument)
{
    return argument;
}

/* Reports a store that cannot be used. The server goes on all the same, since it may come right. */
static void try_store(struct server *server)
{
    struct store *store = server->service->store;
    if (!store_transact(store, STORE_READ, do_nothing, NULL))
        announce(server, LOG_ERR, "requests will fail: ", store_error(store));
}

static void set_accepting(struct server *server, bool accepting)
{
    for (size_t i = 0; i < server->listeners->count; i++) {
        if (accepting)
            ev_io_start(server->loop, &server->accepting[i]);
        else
            ev_io_stop(server->loop, &server->accepting[i]);
    }
}

static void on_pause_over(struct ev_loop *loop, ev_timer *timer, int events)
{
    (void)timer;
    (void)events;
    struct server *server = ev_userdata(loop);
    set_accepting(server, !server->service->is_stopping);
}

/* Nothing may be held for a connection that is over the limit, so the refusal is tried once. */
static void turn_away(struct server *server, int descriptor, struct offer offer,
                      const char *address)
{
    struct session session;
    char bytes[4096];
    session_start(&session, server->service, offer);
    session_set_peer(&session, address, NULL);
    session_turn_away(&session);
    if (send(descriptor, session.reply.data, session.reply.length, 0) > 0 &&
        shutdown(descriptor, SHUT_WR) == 0)
        recv(descriptor, bytes, sizeof bytes, 0);
    request_log(&session);
    session_end(&session);
    close(descriptor);
}

static void on_accept(struct ev_loop *loop, ev_io *io, int events)
{
    (void)events;
    struct server *server = ev_userdata(loop);
    struct offer offer = server->listeners->items[io - server->accepting].offer;
    for (int i = 0; i < ACCEPTS_AT_ONCE; i++) {
        struct sockaddr_storage peer = {0};
        socklen_t size = sizeof peer;
        int descriptor =
            accept4(io->fd, (struct sockaddr *)&peer, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (descriptor < 0 && errno != EAGAIN && errno != EINTR && errno != ECONNABORTED) {
            set_accepting(server, false);
            ev_timer_set(&server->accept_pause, ACCEPT_PAUSE_SECONDS, 0);
            ev_timer_start(loop, &server->accept_pause);
        }
        if (descriptor < 0)
            return;
        struct arena arena = {0};
        bool full = server->connection_count >= server->descriptor_room ||
                    server->connection_count >= (size_t)server->service->config.connection_limit;
        const char *address = peer_format_address(&arena, &peer);
        if (full)
            turn_away(server, descriptor, offer, address);
        else
            connection_open(server, descriptor, offer, address);
        arena_free(&arena);
    }
}

static void on_stop_deadline(struct ev_loop *loop, ev_timer *timer, int events)
{
    (void)timer;
    (void)events;
    ev_break(loop, EVBREAK_ALL);
}

/* Requests that are on their way get a little time to arrive and be answered. */
static void begin_stopping(struct server *server)
{
    server->service->is_stopping = true;
    set_accepting(server, false);
    for (size_t i = 0; i < server->listeners->count; i++)
        close(server->listeners->items[i].descriptor);
    for (struct connection *each = server->connections, *next; each; each = next) {
        next = each->next;
        connection_dismiss_if_idle(each);
    }
    ev_timer_start(server->loop, &server->stop_deadline);
}

static void on_signal(struct ev_loop *loop, ev_signal *signal, int events)
{
    (void)events;
    struct server *server = ev_userdata(loop);
    struct arena arena = {0};
    if (signal->signum == SIGHUP) {
        const char *fault = service_reload(server->service, &arena);
        if (fault)
            announce(server, LOG_ERR, "kept the old configuration: ", fault);
        else
            announce(server, LOG_NOTICE, "read the configuration again", NULL);
        try_store(server);
    } else if (!server->service->is_stopping) {
        begin_stopping(server);
    }
    arena_free(&arena);
}

static void on_busy(struct ev_loop *loop, ev_idle *idle, int events)
{
    (void)loop;
    (void)idle;
    (void)events;
}

static void before_waiting(struct ev_loop *loop, ev_prepare *prepare, int events)
{
    (void)prepare;
    (void)events;
    struct server *server = ev_userdata(loop);
    if (server->ready.first)
        batch_run(server);
    log_flush(&server->service->log);
    /* An idle watcher keeps the loop from sleeping while requests are ready. */
    if (server->ready.first)
        ev_idle_start(loop, &server->busy);
    else
        ev_idle_stop(loop, &server->busy);
    if (server->service->is_stopping && !server->connections)
        ev_break(loop, EVBREAK_ALL);
}

/* A connection needs one descriptor, and a session of RRP or EPP another for the session limit. */
static size_t make_descriptor_room(void)
{
    struct rlimit limit = {0};
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0 &&
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max}) == 0)
        limit.rlim_cur = limit.rlim_max;
    return limit.rlim_cur > RESERVED_DESCRIPTORS + 2 ? (limit.rlim_cur - RESERVED_DESCRIPTORS) / 2
                                                     : 1;
}

static bool start_listening(struct server *server)
{
    struct arena arena = {0};
    bool ready = true;
    for (size_t i = 0; i < server->listeners->count && ready; i++) {
        const struct listener *listener = &server->listeners->items[i];
        ev_io_init(&server->accepting[i], on_accept, listener->descriptor, EV_READ);
        listener_acknowledge_at_once(listener->descriptor, false);
        ready = fcntl(listener->descriptor, F_SETFL, O_NONBLOCK) == 0;
        announce(server, ready ? LOG_NOTICE : LOG_ERR, ready ? "serving " : "cannot serve ",
                 listener_describe(&arena, listener));
    }
    if (server->descriptor_room < (size_t)server->service->config.connection_limit)
        announce(server, LOG_NOTICE, "the limit on open files lowers connection-limit to ",
                 text_number(&arena, (int64_t)server->descriptor_room, 1));
    arena_free(&arena);
    if (ready)
        set_accepting(server, true);
    return ready;
}

static void watch_signals(struct server *server)
{
    static const int numbers[COUNT(server->signals)] = {SIGTERM, SIGINT, SIGHUP};
    for (size_t i = 0; i < COUNT(numbers); i++) {
        ev_signal_init(&server->signals[i], on_signal, numbers[i]);
        ev_signal_start(server->loop, &server->signals[i]);
    }
}

static void stop_watching_signals(struct server *server)
{
    for (size_t i = 0; i < COUNT(server->signals); i++)
        ev_signal_stop(server->loop, &server->signals[i]);
}

bool resident_serve(struct service *service, const struct listeners *listeners)
{
    struct server server = {.service = service,
                            .listeners = listeners,
                            .descriptor_room = make_descriptor_room(),
                            .loop = ev_loop_new(EVFLAG_NOENV)};
    if (!server.loop) {
        announce(&server, LOG_ERR, "cannot make an event loop: ", strerror(errno));
        return false;
    }
    /* malloc would otherwise hand each batch's memory back, and the next would fault it in again.
     */
    mallopt(M_TRIM_THRESHOLD, KEPT_FREE_BYTES);
    /* That also stops it from adjusting this threshold to the size of large replies. */
    mallopt(M_MMAP_THRESHOLD, KEPT_FREE_BYTES / 2);
    ev_set_userdata(server.loop, &server);
    ev_timer_init(&server.accept_pause, on_pause_over, 0, 0);
    ev_timer_init(&server.stop_deadline, on_stop_deadline, STOP_SECONDS, 0);
    ev_idle_init(&server.busy, on_busy);
    ev_prepare_init(&server.before_waiting, before_waiting);
    ev_prepare_start(server.loop, &server.before_waiting);
    watch_signals(&server);
    bool started = start_listening(&server);
    if (started) {
        try_store(&server);
        ev_run(server.loop, 0);
    }
    worker_stop_all(&server);
    for (struct connection *each = server.connections, *next; each; each = next) {
        next = each->next;
        connection_close(each);
    }
    stop_watching_signals(&server);
    ev_loop_destroy(server.loop);
    announce(&server, LOG_NOTICE, "stopped", NULL);
    return started;
}
