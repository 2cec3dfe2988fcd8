/* The Berkeley DB back end: its table of functions, and how transactions and batches use turns. */
#include "common/store/backend.h"

#include "common/store/berkeley/backup.h"
#include "common/store/berkeley/copy.h"
#include "common/store/berkeley/engine.h"
#include "common/store/berkeley/folder.h"
#include "common/store/berkeley/hot_copy.h"
#include "common/store/berkeley/restore.h"
#include "common/store/berkeley/tables.h"
#include "common/store/berkeley/turn.h"

#include <string.h>

static void begin(struct store *store)
{
    struct berkeley *engine = berkeley_of(store);
    if (*engine->batch_error)
        store_fail(store, "%s", engine->batch_error);
    else if (!engine->is_copy && !engine->gate.held)
        berkeley_enter(store);
    else if (engine->writable)
        berkeley_act_as_owner(engine, true);
}

static void end_transaction(struct store *store, bool commit)
{
    struct berkeley *engine = store->engine;
    DB_TXN *transaction = engine->transaction;
    engine->transaction = NULL;
    if (!transaction || engine->broken)
        return;
    int code;
    if (commit) {
        code = transaction->commit(transaction, 0);
        engine->unflushed = true;
    } else {
        code = transaction->abort(transaction);
    }
    berkeley_ok(store, code, "end a transaction");
}

static void restart(struct store *store)
{
    end_transaction(store, false);
}

static void end(struct store *store, bool commit)
{
    struct berkeley *engine = store->engine;
    end_transaction(store, commit);
    if (engine->writable) {
        if (!engine->broken)
            berkeley_trim_log(store);
        berkeley_act_as_owner(engine, false);
    }
    if (engine->is_copy)
        return;
    if (store->in_batch && engine->gate.held && !engine->broken)
        return;
    /*
     * The turn has failed, so the whole batch fails. Its earlier commits are not on disk, and its
     * later transactions would each wait for the gate again.
     */
    if (store->in_batch)
        memcpy(engine->batch_error, store->error, sizeof engine->batch_error);
    berkeley_leave(store);
}

static void end_batch(struct store *store)
{
    struct berkeley *engine = berkeley_of(store);
    if (*engine->batch_error)
        store_fail(store, "%s", engine->batch_error);
    *engine->batch_error = '\0';
    berkeley_leave(store);
}

static void close_store(struct store *store)
{
    struct berkeley *engine = berkeley_of(store);
    if (engine->is_copy) {
        berkeley_close_copy(store);
        return;
    }
    if (store->flags & STORE_UNTIL_EXIT) {
        library_empty_heap(&engine->heap);
    } else if (engine->environment) {
        store->failed = store->again = false;
        /* Closing writes to the regions, so it takes a turn like any other work. */
        if (berkeley_enter(store))
            engine->gate.state.keepers--;
        store->flags &= ~(unsigned)STORE_KEEP_OPEN;
        berkeley_leave(store);
    }
    gate_close(&engine->gate);
}

const struct store_backend berkeley_backend = {
    .create = berkeley_create,
    .begin = begin,
    .restart = restart,
    .end = end,
    .end_batch = end_batch,
    .close = close_store,
    .get = berkeley_get,
    .put = berkeley_put,
    .scan = berkeley_scan,
    .last_number = berkeley_last_number,
    .next_number = berkeley_next_number,
    .set_last_number = berkeley_set_last_number,
    .snapshot = berkeley_snapshot,
    .verify = berkeley_verify,
    .save = berkeley_save,
    .open_backup = berkeley_open_backup,
    .set_writable = berkeley_set_writable,
    .restore = berkeley_restore,
};
