/* The state of a resident server and of its connections, which the files of this folder share. */
#ifndef RESIDENT_STATE_H
#define RESIDENT_STATE_H

#include "srrpd/driver/listener.h"

#include <ev.h>
#include <pthread.h>

enum connection_stage {
    CONNECTION_READING,
    CONNECTION_WAITING, /* in a queue, for its turn at the store or for a worker */
    CONNECTION_WRITING,
    CONNECTION_LINGERING,
};

struct connection {
    struct server *server;
    struct connection *next, **link; /* among all that are open */
    struct connection *next_queued;
    ev_io io;
    ev_timer timer;
    enum connection_stage stage;
    bool needs_proxy_header;
    size_t sent;
    size_t counted_input; /* its part of the server's buffered_input */
    struct session session;
};

struct queue {
    struct connection *first, *last;
};

/* A thread that does one lane's slow work. A connection in its queues is no one else's to touch. */
struct worker {
    struct server *server;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t wake;
    struct queue waiting, done;
    bool started, stopping;
    ev_async finished;
};

struct server {
    struct service *service;
    struct ev_loop *loop;
    const struct listeners *listeners;
    ev_io accepting[LISTENER_LIMIT];
    ev_timer accept_pause, stop_deadline;
    ev_signal signals[3];
    ev_prepare before_waiting;
    ev_idle busy;

    struct connection *connections;
    size_t connection_count, descriptor_room;
    size_t buffered_input[INPUT_BUDGETS];
    struct queue ready;
    struct worker workers[SESSION_LANES];
};

static inline void queue_push(struct queue *queue, struct connection *connection)
{
    connection->next_queued = NULL;
    if (queue->first)
        queue->last->next_queued = connection;
    else
        queue->first = connection;
    queue->last = connection;
}

/* NULL if the queue is empty. */
static inline struct connection *queue_pop(struct queue *queue)
{
    struct connection *connection = queue->first;
    if (connection)
        queue->first = connection->next_queued;
    return connection;
}

#endif
