/*
 * Makes a finished copy the registry, for init and restore. Renaming the copy's folder to ARRIVED
 * decides it. The steps after that can each be repeated, and recovery completes them.
 */
#include "common/store/berkeley/berkeley.h"

#include "common/base/date.h"
#include "common/base/file.h"
#include "common/base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define ARRIVED "/incoming"   /* the old files have yet to be moved out */
#define CLEARED "/installing" /* the new files have yet to be moved in */
#define REPLACED "/replaced"

static bool move(struct store *store, const char *from, const char *to)
{
    const char *parent = file_folder(&store->arena, to);
    return (rename(from, to) == 0 && file_sync(parent)) ||
           berkeley_fail_on_file(store, "move", from);
}

static bool move_store(struct store *store, const char *from, const char *to)
{
    struct arena *arena = &store->arena;
    struct list names = berkeley_list_store(arena, from);
    for (size_t i = 0; i < names.count && !store->failed; i++)
        move(store, text_join(arena, from, "/", names.items[i]),
             text_join(arena, to, "/", names.items[i]));
    return !store->failed && (file_sync(from) || berkeley_fail_on_file(store, "sync", from));
}

static bool is_under_way(struct arena *arena, const char *folder)
{
    return access(text_join(arena, folder, ARRIVED), F_OK) == 0 ||
           access(text_join(arena, folder, CLEARED), F_OK) == 0;
}

/* An old registry is never deleted: its files get a folder of their own. */
static bool keep_replaced(struct store *store, const char *replaced, const char **kept)
{
    const struct berkeley *engine = store->engine;
    if (rmdir(replaced) == 0 || errno == ENOENT)
        return true;
    char *name = text_join(&store->arena, engine->folder, REPLACED, "-",
                           date_format(&store->arena, time(NULL)), "-XXXXXX");
    *kept = mkdtemp(name);
    return *kept ? move(store, replaced, name) : berkeley_fail_on_file(store, "make", name);
}

bool berkeley_finish_install(struct store *store, const char **kept)
{
    struct berkeley *engine = store->engine;
    struct arena scratch = {0}, *arena = &store->arena;
    bool under_way = is_under_way(&scratch, engine->folder);
    arena_free(&scratch);
    if (!under_way)
        return true;
    const char *arrived = text_join(arena, engine->folder, ARRIVED);
    const char *cleared = text_join(arena, engine->folder, CLEARED);
    engine->gate.state = (struct gate_state){0};
    if (!gate_mark(&engine->gate, GATE_INSIDE) || !file_sync(engine->gate_path))
        return berkeley_fail_on_file(store, "write", engine->gate_path);
    if (access(arrived, F_OK) == 0) {
        const char *replaced = text_join(arena, arrived, REPLACED);
        if ((mkdir(replaced, 0700) != 0 && errno != EEXIST) || !file_sync(arrived))
            return berkeley_fail_on_file(store, "make", replaced);
        if (!move_store(store, engine->folder, replaced) || !move(store, arrived, cleared))
            return false;
    }
    if (!move_store(store, cleared, engine->folder) ||
        !keep_replaced(store, text_join(arena, cleared, REPLACED), kept))
        return false;
    return (rmdir(cleared) == 0 && file_sync(engine->folder)) ||
           berkeley_fail_on_file(store, "remove", cleared);
}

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
    struct berkeley *engine = berkeley_of(store);
    const struct berkeley *staged = copy->engine;
    const char *kept = NULL;
    berkeley_close_environment(copy);
    if (copy->failed)
        store_fail(store, "%s", copy->error);
    else if (!file_sync(staged->folder))
        berkeley_fail_on_file(store, "sync", staged->folder);
    /* The mark stays, so whoever comes next recovers, and all who had joined let go. */
    if (!store->failed && berkeley_lock(store) && berkeley_finish_install(store, &kept) &&
        may_replace(store, replace) &&
        (gate_mark(&engine->gate, GATE_INSIDE) ||
         berkeley_fail_on_file(store, "write", engine->gate_path)) &&
        move(store, staged->folder, text_join(&store->arena, engine->folder, ARRIVED)))
        berkeley_finish_install(store, &kept);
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
        copy->backend->put(copy, STORE_STATE, STORE_FORMAT_KEY, format);
    DB_ENV *handle = engine->environment;
    if (!copy->failed &&
        berkeley_ok(copy, engine->transaction->commit(engine->transaction, 0), "commit"))
        berkeley_ok(copy, handle->txn_checkpoint(handle, 0, 0, DB_FORCE), "write a checkpoint");
}

void berkeley_create(struct store *store, const char *format)
{
    struct store *copy = store_open(store->config, 0);
    copy->backend = store->backend;
    if (berkeley_find_owner(copy, true) && berkeley_start_copy(copy, store->config->database)) {
        berkeley_act_as_owner(copy->engine, true);
        create_tables(copy, format);
        berkeley_act_as_owner(copy->engine, false);
    }
    berkeley_restore(store, copy, false);
    store_close(copy);
}
