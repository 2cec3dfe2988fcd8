#include "srrpd/driver/resident/worker.h"

#include "common/base/text.h"
#include "srrpd/session/request.h"

#include <signal.h>
#include <stdlib.h>

/*
 * Takes the first job, and moves that registrar's others to the back, so that they delay only
 * itself.
 */
static struct connection *take_next(struct queue *waiting)
{
    struct connection *taken = queue_pop(waiting), *each;
    struct queue others = {0}, own = {0};
    while ((each = queue_pop(waiting))) {
        if (text_equal(each->session.entry.registrar, taken->session.entry.registrar))
            queue_push(&own, each);
        else
            queue_push(&others, each);
    }
    while ((each = queue_pop(&own)))
        queue_push(&others, each);
    *waiting = others;
    return taken;
}

static void *work(void *argument)
{
    struct worker *worker = argument;
    pthread_mutex_lock(&worker->lock);
    while (!worker->stopping) {
        struct connection *connection = take_next(&worker->waiting);
        if (!connection) {
            pthread_cond_wait(&worker->wake, &worker->lock);
            continue;
        }
        pthread_mutex_unlock(&worker->lock);
        request_work(&connection->session);
        pthread_mutex_lock(&worker->lock);
        queue_push(&worker->done, connection);
        ev_async_send(worker->server->loop, &worker->finished);
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

static void on_finished(struct ev_loop *loop, ev_async *finished, int events)
{
    (void)events;
    struct worker *worker = finished->data;
    struct server *server = ev_userdata(loop);
    pthread_mutex_lock(&worker->lock);
    for (struct connection *connection; (connection = queue_pop(&worker->done));)
        queue_push(&server->ready, connection);
    pthread_mutex_unlock(&worker->lock);
}

/* Signals stay with the loop's thread, whose wait at the gate one of them must interrupt. */
static void start(struct server *server, struct worker *worker)
{
    worker->server = server;
    sigset_t all, before;
    sigfillset(&all);
    ev_async_init(&worker->finished, on_finished);
    worker->finished.data = worker;
    ev_async_start(server->loop, &worker->finished);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    if (pthread_mutex_init(&worker->lock, NULL) != 0 ||
        pthread_cond_init(&worker->wake, NULL) != 0 ||
        pthread_create(&worker->thread, NULL, work, worker) != 0)
        abort();
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    worker->started = true;
}

void worker_submit(struct server *server, struct connection *connection, enum session_lane lane)
{
    struct worker *worker = &server->workers[lane];
    if (!worker->started)
        start(server, worker);
    pthread_mutex_lock(&worker->lock);
    queue_push(&worker->waiting, connection);
    pthread_cond_signal(&worker->wake);
    pthread_mutex_unlock(&worker->lock);
}

static void stop(struct worker *worker)
{
    if (!worker->started)
        return;
    pthread_mutex_lock(&worker->lock);
    worker->stopping = true;
    pthread_cond_signal(&worker->wake);
    pthread_mutex_unlock(&worker->lock);
    pthread_join(worker->thread, NULL);
}

void worker_stop_all(struct server *server)
{
    for (size_t lane = 0; lane < SESSION_LANES; lane++)
        stop(&server->workers[lane]);
}
