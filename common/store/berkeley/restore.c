#include "common/store/berkeley/restore.h"

#include "common/base/file.h"
#include "common/store/berkeley/copy.h"
#include "common/store/berkeley/environment.h"
#include "common/store/berkeley/folder.h"
#include "common/store/berkeley/install.h"
#include "common/store/berkeley/tables.h"
#include "common/store/berkeley/turn.h"

static bool may_replace(struct store *store, bool replace)
{
    const struct berkeley *engine = store->engine;
    if (!replace && berkeley_list_store(&store->arena, engine->folder).count > 0)
        return store_fail(store, "%s holds a registry already, or files of one", engine->folder);
    if (gate_logs_pinned(&engine->gate))
        return store_fail(store, "a snapshot of the registry is being taken; try again");
    return true;
}

const char *berkeley_restore(struct store *store, struct store *copy, bool replace)
{
    const struct berkeley *staged = copy->engine;
    const char *kept = NULL;
    berkeley_close_environment(copy);
    if (copy->failed)
        store_fail(store, "%s", copy->error);
    else if (!file_sync(staged->folder))
        berkeley_fail_on_file(store, "sync", staged->folder);
    if (!store->failed && berkeley_lock(store) && berkeley_finish_install(store, &kept) &&
        may_replace(store, replace))
        berkeley_install(store, staged->folder, &kept);
    berkeley_unlock(store);
    return kept;
}

static void create_tables(struct store *copy, const char *format)
{
    struct berkeley *engine = copy->engine;
    if (!berkeley_open_environment(copy, engine->folder,
                                   DB_CREATE | DB_PRIVATE | DB_INIT_LOG | DB_INIT_TXN))
        return;
    for (int file = 0; file < STORE_FILES && !copy->failed; file++)
        berkeley_open_table(copy, (enum store_file)file, DB_CREATE | DB_AUTO_COMMIT);
    if (!copy->failed)
        berkeley_put(copy, STORE_STATE, STORE_FORMAT_KEY, format);
    DB_ENV *handle = engine->environment;
    if (!copy->failed &&
        berkeley_ok(copy, engine->transaction->commit(engine->transaction, 0), "commit"))
        berkeley_ok(copy, handle->txn_checkpoint(handle, 0, 0, DB_FORCE), "write a checkpoint");
}

void berkeley_create(struct store *store, const char *format)
{
    struct store copy = {.backend = store->backend, .config = store->config};
    if (berkeley_find_owner(&copy, true) && berkeley_start_copy(&copy, store->config->database)) {
        berkeley_act_as_owner(copy.engine, true);
        create_tables(&copy, format);
        berkeley_act_as_owner(copy.engine, false);
    }
    berkeley_restore(store, &copy, false);
    berkeley_close_copy(&copy);
    arena_free(&copy.arena);
}
