#include "srrpd/driver/resident/hasher.h"

#include "common/base/text.h"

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
    struct server *server = argument;
    struct hasher *hasher = &server->hasher;
    pthread_mutex_lock(&hasher->lock);
    while (!hasher->stopping) {
        struct connection *connection = take_next(&hasher->waiting);
        if (!connection) {
            pthread_cond_wait(&hasher->wake, &hasher->lock);
            continue;
        }
        pthread_mutex_unlock(&hasher->lock);
        secret_work_run(&connection->session.secret_work);
        pthread_mutex_lock(&hasher->lock);
        queue_push(&hasher->done, connection);
        ev_async_send(server->loop, &hasher->finished);
    }
    pthread_mutex_unlock(&hasher->lock);
    return NULL;
}

static void on_finished(struct ev_loop *loop, ev_async *finished, int events)
{
    (void)finished;
    (void)events;
    struct server *server = ev_userdata(loop);
    pthread_mutex_lock(&server->hasher.lock);
    for (struct connection *connection; (connection = queue_pop(&server->hasher.done));)
        queue_push(&server->ready, connection);
    pthread_mutex_unlock(&server->hasher.lock);
}

/* Signals stay with the loop's thread, whose wait at the gate one of them must interrupt. */
static void start(struct server *server)
{
    struct hasher *hasher = &server->hasher;
    sigset_t all, before;
    sigfillset(&all);
    ev_async_init(&hasher->finished, on_finished);
    ev_async_start(server->loop, &hasher->finished);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    if (pthread_mutex_init(&hasher->lock, NULL) != 0 ||
        pthread_cond_init(&hasher->wake, NULL) != 0 ||
        pthread_create(&hasher->thread, NULL, work, server) != 0)
        abort();
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    hasher->started = true;
}

void hasher_submit(struct server *server, struct connection *connection)
{
    struct hasher *hasher = &server->hasher;
    if (!hasher->started)
        start(server);
    pthread_mutex_lock(&hasher->lock);
    queue_push(&hasher->waiting, connection);
    pthread_cond_signal(&hasher->wake);
    pthread_mutex_unlock(&hasher->lock);
}

void hasher_stop(struct server *server)
{
    struct hasher *hasher = &server->hasher;
    if (!hasher->started)
        return;
    pthread_mutex_lock(&hasher->lock);
    hasher->stopping = true;
    pthread_cond_signal(&hasher->wake);
    pthread_mutex_unlock(&hasher->lock);
    pthread_join(hasher->thread, NULL);
}
