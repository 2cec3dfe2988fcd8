/* Group commit. No reply leaves before the flush, since even a read may have seen a write. */
#include "srrpd/driver/resident/server.h"

#include "common/base/date.h"

/* How long a batch goes on taking requests, which is how long other processes wait for it. */
#define BATCH_SECONDS 0.005

void batch_run(struct server *server)
{
    struct service *service = server->service;
    struct queue answered = {0};
    double deadline = date_monotonic() + BATCH_SECONDS;
    store_begin_batch(service->store);
    for (struct connection *connection; (connection = queue_pop(&server->ready));) {
        if (session_answer(&connection->session))
            queue_push(&answered, connection);
        else
            hasher_submit(server, connection);
        /* When the store is failing, the rest are told now and do not each wait again. */
        if (date_monotonic() > deadline && !store_error(service->store))
            break;
    }
    bool durable = store_end_batch(service->store);
    for (struct connection *each = answered.first; each; each = each->next_queued) {
        if (!durable)
            session_fail(&each->session, store_error(service->store));
        session_log(&each->session);
    }
    log_flush(&service->log);
    for (struct connection *connection; (connection = queue_pop(&answered));)
        connection_reply(connection);
}
