/* Brings the files back to their last committed state, after anything but a clean exit. */
#include "common/store/berkeley/berkeley.h"

#include "common/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

static bool mix_in(uint64_t *identity, const char *folder, const char *name)
{
    char path[PATH_MAX];
    struct stat file;
    if (strlen(folder) + strlen(name) + 2 > sizeof path)
        return false;
    stpcpy(stpcpy(stpcpy(path, folder), "/"), name);
    if (stat(path, &file) != 0 || file.st_size == 0)
        return false;
    *identity = (*identity * 1000003 + file.st_dev) * 1000003 + file.st_ino;
    return true;
}

/* 0 if a file is missing. */
uint64_t berkeley_identify_files(struct store *store)
{
    static const char *const regions[] = {"__db.001", "__db.002", "__db.003"};
    struct berkeley *engine = store->engine;
    uint64_t identity = 1;
    for (size_t i = 0; i < COUNT(berkeley_files); i++)
        if (!mix_in(&identity, engine->folder, berkeley_files[i]))
            return 0;
    for (size_t i = 0; i < COUNT(regions); i++)
        if (!mix_in(&identity, engine->regions, regions[i]))
            return 0;
    return identity;
}

/* The library would go on without a file, and its checkpoint would make the loss final. */
static bool check_files(struct store *store, struct arena *arena)
{
    struct berkeley *engine = store->engine;
    if (berkeley_list_store(arena, engine->folder).count == 0)
        return store_fail(store, "there is no registry in %s; srrpadm init or restore makes one",
                          engine->folder);
    const char *missing = NULL;
    uint64_t ignored = 0;
    for (size_t i = 0; i < COUNT(berkeley_files); i++)
        if (!mix_in(&ignored, engine->folder, berkeley_files[i]))
            missing = berkeley_files[i];
    struct list logs = berkeley_list_logs(arena, engine->folder);
    uint64_t newest = 0;
    if (logs.count > 0)
        newest = strtoull(logs.items[logs.count - 1] + strlen(BERKELEY_LOG_PREFIX), NULL, 10);
    if (!missing && (newest == 0 || newest < engine->gate.state.log))
        missing = "the newest log file";
    return !missing || store_fail(store,
                                  "%s is missing or empty in %s; put it back, or restore a "
                                  "backup",
                                  missing, engine->folder);
}

/* After a failed sync, Linux keeps pages that never reached the disk, and calls them clean. */
static void forget_cached_pages(struct arena *arena, const char *folder)
{
    struct list names = berkeley_list_store(arena, folder);
    for (size_t i = 0; i < names.count; i++) {
        int descriptor = open(text_join(arena, folder, "/", names.items[i]), O_RDONLY | O_CLOEXEC);
        if (descriptor < 0)
            continue;
        posix_fadvise(descriptor, 0, 0, POSIX_FADV_DONTNEED);
        close(descriptor);
    }
}

static bool clear_regions(struct store *store, struct arena *arena)
{
    struct berkeley *engine = store->engine;
    struct stat folder;
    if (store->config->regions) {
        if ((mkdir(engine->regions, 0700) != 0 && errno != EEXIST) ||
            lstat(engine->regions, &folder) != 0)
            return berkeley_fail_on_file(store, "make", engine->regions);
        if (!S_ISDIR(folder.st_mode) || folder.st_uid != engine->owner.st_uid)
            return store_fail(store, "%s is not a folder of the database's owner", engine->regions);
    }
    struct list names = berkeley_list(arena, engine->regions, BERKELEY_REGION_PREFIX);
    for (size_t i = 0; i < names.count; i++) {
        const char *path = text_join(arena, engine->regions, "/", names.items[i]);
        if (unlink(path) != 0)
            return berkeley_fail_on_file(store, "remove", path);
    }
    return true;
}

bool berkeley_recover(struct store *store, bool after_failure)
{
    struct berkeley *engine = store->engine;
    struct gate_state *state = &engine->gate.state;
    struct arena arena = {0};
    const char *kept;
    berkeley_abandon(store);
    if (getrandom(&state->generation, sizeof state->generation, 0) != sizeof state->generation)
        state->generation++;
    if (berkeley_finish_install(store, &kept) && check_files(store, &arena) &&
        clear_regions(store, &arena)) {
        if (after_failure)
            forget_cached_pages(&arena, engine->folder);
        berkeley_open_environment(store, engine->regions,
                                  DB_CREATE | DB_RECOVER | DB_INIT_LOG | DB_INIT_TXN);
    }
    arena_free(&arena);
    if (store->failed)
        return false;
    state->boot = engine->boot;
    state->files = berkeley_identify_files(store);
    state->keepers = 0;
    /* Recovery has written a checkpoint, perhaps into a new log file. */
    engine->unflushed = true;
    return true;
}
