#include "common/store/snapshot.h"

#include "common/store/backend.h"

static struct store *start_copy(struct store *store)
{
    struct store *copy = store_open(store->config, store->flags);
    copy->backend = store->backend;
    return copy;
}

static struct store *finish_copy(struct store *store, struct store *copy)
{
    if (copy->failed)
        store_fail(store, "%s", copy->error);
    if (!store->failed)
        return copy;
    store_close(copy);
    return NULL;
}

struct store *snapshot_take(struct store *store, bool whole)
{
    if (!store_prepare(store))
        return NULL;
    struct store *copy = start_copy(store);
    store->backend->snapshot(store, copy, whole);
    return finish_copy(store, copy);
}

struct store *snapshot_from_backup(struct store *store, const char *folder)
{
    if (!store_prepare(store))
        return NULL;
    struct store *copy = start_copy(store);
    copy->backend->open_backup(copy, folder);
    return finish_copy(store, copy);
}

bool snapshot_verify(struct store *snapshot)
{
    if (store_prepare(snapshot) && snapshot->backend->verify)
        snapshot->backend->verify(snapshot);
    return !snapshot->failed;
}

bool snapshot_set_writable(struct store *snapshot, bool writable)
{
    if (store_prepare(snapshot))
        snapshot->backend->set_writable(snapshot, writable);
    return !snapshot->failed;
}

bool snapshot_save(struct store *snapshot, const char *folder)
{
    if (store_prepare(snapshot))
        snapshot->backend->save(snapshot, folder);
    return !snapshot->failed;
}

bool snapshot_restore(struct store *store, struct store *snapshot, bool replace, const char **kept)
{
    if (store_prepare(store))
        *kept = store->backend->restore(store, snapshot, replace);
    return !store->failed;
}

const char *snapshot_backup_advice(struct store *store)
{
    return store_prepare(store) ? store->backend->backup_advice : store->error;
}
