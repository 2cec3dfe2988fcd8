#include "srrpd/driver/resident/batch.h"

#include "common/base/date.h"
#include "srrpd/driver/resident/connection.h"
#include "srrpd/driver/resident/hasher.h"
#include "srrpd/session/request.h"

/* How long a batch goes on taking requests, which is how long other processes wait for it. */
#define BATCH_SECONDS 0.005

void batch_run(struct server *server)
{
    struct service *service = server->service;
    struct queue executed = {0};
    double deadline = date_monotonic() + BATCH_SECONDS;
    store_begin_batch(service->store);
    for (struct connection *connection; (connection = queue_pop(&server->ready));) {
        if (request_execute(&connection->session))
            queue_push(&executed, connection);
        else
            hasher_submit(server, connection);
        /* When the store is failing, the rest are told now and do not each wait again. */
        if (date_monotonic() > deadline && !store_error(service->store))
            break;
    }
    bool durable = store_end_batch(service->store);
    for (struct connection *each = executed.first; each; each = each->next_queued) {
        if (!durable)
            request_fail(&each->session, store_error(service->store));
        request_render(&each->session);
    }
    log_flush(&service->log);
    for (struct connection *connection; (connection = queue_pop(&executed));)
        connection_reply(connection);
}
