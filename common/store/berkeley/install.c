#include "common/store/berkeley/install.h"

#include "common/base/date.h"
#include "common/base/file.h"
#include "common/base/text.h"
#include "common/store/berkeley/folder.h"

#include <errno.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* The name of the folder with the new files shows how far the installation is. */
#define ARRIVED "/incoming"   /* the old files have yet to be moved out */
#define CLEARED "/installing" /* the new files have yet to be moved in */
#define REPLACED "/replaced"

static bool move(struct store *store, const char *from, const char *to)
{
    const char *parent = file_folder(&store->arena, to);
    if (rename(from, to) != 0 || !file_sync(parent))
        return berkeley_fail_on_file(store, "move", from);
    return true;
}

static bool move_store(struct store *store, const char *from, const char *to)
{
    struct arena *arena = &store->arena;
    struct list names = berkeley_list_store(arena, from);
    for (size_t i = 0; i < names.count && !store->failed; i++)
        move(store, text_join(arena, from, "/", names.items[i]),
             text_join(arena, to, "/", names.items[i]));
    if (!store->failed && !file_sync(from))
        berkeley_fail_on_file(store, "sync", from);
    return !store->failed;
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
    if (!*kept)
        return berkeley_fail_on_file(store, "make", name);
    return move(store, replaced, name);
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
    if (rmdir(cleared) != 0 || !file_sync(engine->folder))
        return berkeley_fail_on_file(store, "remove", cleared);
    return true;
}

bool berkeley_install(struct store *store, const char *folder, const char **kept)
{
    struct berkeley *engine = store->engine;
    /* The mark is left, so the next process recovers, and all others then drop their handles. */
    if (!gate_mark(&engine->gate, GATE_INSIDE))
        return berkeley_fail_on_file(store, "write", engine->gate_path);
    return move(store, folder, text_join(&store->arena, engine->folder, ARRIVED)) &&
           berkeley_finish_install(store, kept);
}
