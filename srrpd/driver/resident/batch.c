#include "srrpd/driver/resident/batch.h"

#include "common/base/date.h"
#include "srrpd/driver/resident/connection.h"
#include "srrpd/driver/resident/worker.h"
#include "srrpd/session/request.h"

/* How long a batch goes on taking requests, which is how long other processes wait for it. */
#define BATCH_SECONDS 0.005

/* A request with a further step goes to the back of a queue, so that it holds up no other. */
static void carry_on(struct server *server, struct connection *connection, struct queue *answered)
{
    struct session *session = &connection->session;
    if (!request_advance(session)) {
        request_render(session);
        queue_push(answered, connection);
    } else if (session->task.run) {
        worker_submit(server, connection, session->task.lane);
    } else {
        queue_push(&server->ready, connection);
    }
}

void batch_run(struct server *server)
{
    struct service *service = server->service;
    struct queue executed = {0}, answered = {0};
    double deadline = date_monotonic() + BATCH_SECONDS;
    store_begin_batch(service->store);
    for (struct connection *connection; (connection = queue_pop(&server->ready));) {
        if (request_execute(&connection->session))
            queue_push(&executed, connection);
        else
            worker_submit(server, connection, LANE_HASHES);
        /* When the store is failing, the rest are told now and do not each wait again. */
        if (date_monotonic() > deadline && !store_error(service->store))
            break;
    }
    bool durable = store_end_batch(service->store);
    for (struct connection *each; (each = queue_pop(&executed));) {
        if (!durable)
            request_fail(&each->session, store_error(service->store));
        carry_on(server, each, &answered);
    }
    log_flush(&service->log);
    for (struct connection *connection; (connection = queue_pop(&answered));)
        connection_reply(connection);
}
