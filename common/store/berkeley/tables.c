/* The back end's transactions, reads and writes. */
#include "common/store/berkeley/berkeley.h"

#include "common/base/text.h"

#include <string.h>

#define NUMBER_KEY "meta last-number"

static DBT thing(const char *text)
{
    return (DBT){.data = (void *)text, .size = (uint32_t)strlen(text)};
}

static const char *text_of(struct arena *arena, const DBT *bytes)
{
    return arena_copy(arena, bytes->data, bytes->size);
}

static void begin(struct store *store)
{
    struct berkeley *engine = berkeley_of(store);
    if (*engine->batch_error)
        store_fail(store, "%s", engine->batch_error);
    else if (!engine->is_copy && !engine->gate.held)
        berkeley_enter(store);
}

static void settle(struct store *store, bool commit)
{
    struct berkeley *engine = store->engine;
    DB_TXN *transaction = engine->transaction;
    engine->transaction = NULL;
    if (!transaction || engine->broken)
        return;
    berkeley_ok(store,
                commit ? transaction->commit(transaction, 0) : transaction->abort(transaction),
                "end a transaction");
    engine->unflushed |= commit;
}

static void restart(struct store *store)
{
    settle(store, false);
}

static void end(struct store *store, bool commit)
{
    struct berkeley *engine = store->engine;
    if (engine->is_copy)
        return;
    settle(store, commit);
    if (store->in_batch && engine->gate.held && !engine->broken)
        return;
    /* The batch's earlier commits are unflushed, and its later ones would each wait again. */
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
    } else if (engine->environment && store_prepare(store)) {
        /* Closing writes to the regions, so it takes a turn like any other work. */
        if (berkeley_enter(store))
            engine->gate.state.keepers--;
        store->flags &= ~(unsigned)STORE_KEEP_OPEN;
        berkeley_leave(store);
    }
    gate_close(&engine->gate);
}

static const char *get(struct store *store, struct arena *arena, enum store_file file,
                       const char *key)
{
    struct berkeley *engine = store->engine;
    DB *table = berkeley_table(store, file);
    DBT wanted = thing(key), value = {0};
    int code = table ? table->get(table, engine->transaction, &wanted, &value, 0) : DB_NOTFOUND;
    if (code == DB_NOTFOUND || !berkeley_ok(store, code, "read"))
        return NULL;
    return text_of(arena, &value);
}

static void put(struct store *store, enum store_file file, const char *key, const char *value)
{
    struct berkeley *engine = store->engine;
    DB_ENV *handle = engine->environment;
    DB *table = berkeley_table(store, file);
    if (!table)
        return;
    int code = engine->transaction ? 0 : handle->txn_begin(handle, NULL, &engine->transaction, 0);
    DBT place = thing(key), content = thing(value ? value : "");
    if (code == 0)
        code = value ? table->put(table, engine->transaction, &place, &content, 0)
                     : table->del(table, engine->transaction, &place, 0);
    berkeley_ok(store, code == DB_NOTFOUND ? 0 : code, "write");
}

static void scan(struct store *store, struct arena *arena, enum store_file file,
                 const struct store_bounds *bounds, struct store_rows *rows)
{
    struct berkeley *engine = store->engine;
    DB *table = berkeley_table(store, file);
    DBC *cursor;
    if (!table ||
        !berkeley_ok(store, table->cursor(table, engine->transaction, &cursor, 0), "read"))
        return;
    DBT key = thing(bounds->backwards ? bounds->high : bounds->low), value = {0};
    int code = cursor->get(cursor, &key, &value, DB_SET_RANGE);
    if (bounds->backwards && (code == 0 || code == DB_NOTFOUND))
        code = cursor->get(cursor, &key, &value, code == 0 ? DB_PREV : DB_LAST);
    while (code == 0) {
        const char *found = text_of(arena, &key);
        if (strcmp(found, bounds->low) < 0 || strcmp(found, bounds->high) >= 0)
            break;
        store_add_row(arena, rows, found, text_of(arena, &value));
        if (rows->count == bounds->limit)
            break;
        code = cursor->get(cursor, &key, &value, bounds->backwards ? DB_PREV : DB_NEXT);
    }
    berkeley_ok(store, code == DB_NOTFOUND ? 0 : code, "read");
    berkeley_ok(store, cursor->close(cursor), "read");
}

static int64_t last_number(struct store *store, struct arena *arena)
{
    const char *text = get(store, arena, STORE_STATE, NUMBER_KEY);
    int64_t number = 0;
    if (text && !text_parse_number(text, 0, INT64_MAX, &number))
        store_fail(store, "the record \"" NUMBER_KEY "\" is damaged");
    return number;
}

static void set_last_number(struct store *store, struct arena *arena, int64_t number)
{
    put(store, STORE_STATE, NUMBER_KEY, text_number(arena, number, 1));
}

static int64_t next_number(struct store *store, struct arena *arena)
{
    int64_t number = last_number(store, arena) + 1;
    if (!store->failed)
        set_last_number(store, arena, number);
    return number;
}

const struct store_backend berkeley_backend = {
    .create = berkeley_create,
    .begin = begin,
    .restart = restart,
    .end = end,
    .end_batch = end_batch,
    .close = close_store,
    .get = get,
    .put = put,
    .scan = scan,
    .last_number = last_number,
    .next_number = next_number,
    .set_last_number = set_last_number,
    .snapshot = berkeley_snapshot,
    .verify = berkeley_verify,
    .save = berkeley_save,
    .open_backup = berkeley_open_backup,
    .restore = berkeley_restore,
};
