#include "common/store/berkeley/recovery.h"

#include "common/base/file.h"
#include "common/base/text.h"
#include "common/store/berkeley/environment.h"
#include "common/store/berkeley/folder.h"
#include "common/store/berkeley/install.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

static bool has_content(const char *folder, const char *name, struct stat *file)
{
    char path[PATH_MAX];
    if (strlen(folder) + strlen(name) + 2 > sizeof path)
        return false;
    stpcpy(stpcpy(stpcpy(path, folder), "/"), name);
    return stat(path, file) == 0 && file->st_size > 0;
}

static bool mix_in(uint64_t *identity, const char *folder, const char *name)
{
    struct stat file;
    if (!has_content(folder, name, &file))
        return false;
    *identity = (*identity * 1000003 + file.st_dev) * 1000003 + file.st_ino;
    return true;
}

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

uint64_t berkeley_stamp_log(struct store *store)
{
    const struct berkeley *engine = store->engine;
    struct arena arena = {0};
    struct stat file;
    const char *number = text_number(&arena, (int64_t)(engine->gate.state.log >> 32), 10);
    bool found = has_content(engine->folder, text_join(&arena, BERKELEY_LOG_PREFIX, number), &file);
    arena_free(&arena);
    return found ? (uint64_t)file.st_ctim.tv_sec * 1000000000 + (uint64_t)file.st_ctim.tv_nsec : 0;
}

/* The library would recover without a missing file, and its checkpoint would make that final. */
static bool check_files(struct store *store, struct arena *arena)
{
    struct berkeley *engine = store->engine;
    if (berkeley_list_store(arena, engine->folder).count == 0)
        return store_fail(store, "there is no registry in %s; srrpadm init or restore makes one",
                          engine->folder);
    const char *missing = NULL;
    struct stat file;
    for (size_t i = 0; i < COUNT(berkeley_files); i++)
        if (!has_content(engine->folder, berkeley_files[i], &file))
            missing = berkeley_files[i];
    if (!missing && berkeley_list_logs(arena, engine->folder).count == 0)
        missing = "the newest log file";
    if (missing)
        return store_fail(store,
                          "%s is missing or empty in %s; put it back, or run srrpadm restore",
                          missing, engine->folder);
    return true;
}

bool berkeley_doubt_syncs(struct store *store)
{
    struct berkeley *engine = store->engine;
    engine->gate.state.synced = false;
    if (!gate_mark(&engine->gate, GATE_INSIDE))
        return berkeley_fail_on_file(store, "write", engine->gate_path);
    return true;
}

/*
 * The library takes all that it can read to be on disk. But a dead process may have written without
 * syncing, and after a failed sync Linux keeps pages that never reached the disk, and calls them
 * clean. So each file is synced, and then read afresh. The tables keep their cache if none of their
 * syncs can have failed, since without it every request would wait for the disk for a while.
 */
static bool sync_files(struct store *store, struct arena *arena)
{
    const char *folder = berkeley_of(store)->folder;
    struct list names = berkeley_list_store(arena, folder);
    bool tables_sound = berkeley_of(store)->gate.state.synced;
    berkeley_doubt_syncs(store);
    for (size_t i = 0; i < names.count && !store->failed; i++) {
        bool afresh = !tables_sound || text_starts(names.items[i], BERKELEY_LOG_PREFIX);
        const char *path = text_join(arena, folder, "/", names.items[i]);
        int descriptor = open(path, O_RDWR | O_CLOEXEC);
        if (descriptor < 0 || fdatasync(descriptor) != 0 ||
            (afresh && (errno = posix_fadvise(descriptor, 0, 0, POSIX_FADV_DONTNEED)) != 0))
            berkeley_fail_on_file(store, "write", path);
        if (descriptor >= 0)
            close(descriptor);
    }
    if (!store->failed && !file_sync(folder))
        berkeley_fail_on_file(store, "sync", folder);
    return !store->failed;
}

static void check_log(struct store *store, uint64_t end)
{
    struct berkeley_log log;
    if (berkeley_read_log(store, &log) && log.end < end)
        store_fail(store,
                   "%s%010u in %s is missing, cut or damaged before byte %u; put it back, or "
                   "run srrpadm restore",
                   BERKELEY_LOG_PREFIX, (unsigned)(end >> 32), store->config->database,
                   (unsigned)end);
}

/*
 * Recovery would take a cut or a damaged record for the log's end, and drop all that follows. It
 * would take a table whose first page is damaged for a deleted one, and skip its records.
 */
bool berkeley_check_recoverable(struct store *store, uint64_t log_end)
{
    struct berkeley *engine = store->engine;
    struct stat status;
    if (berkeley_open_environment(store, engine->folder, DB_CREATE | DB_PRIVATE | DB_INIT_LOG))
        check_log(store, log_end);
    for (int file = 0; file < STORE_FILES && !store->failed; file++)
        if (has_content(engine->folder, berkeley_files[file], &status))
            berkeley_open_table(store, (enum store_file)file, DB_RDONLY);
    berkeley_close_environment(store);
    return !store->failed;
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

bool berkeley_replay(struct store *store, const char *home, uint32_t flags)
{
    library_allow_holes(true);
    berkeley_open_environment(store, home, flags | DB_CREATE | DB_INIT_LOG | DB_INIT_TXN);
    return library_allow_holes(false);
}

static void recover_regions(struct store *store, struct arena *arena)
{
    const char *regions = berkeley_of(store)->regions;
    bool read_blank_page = berkeley_replay(store, regions, DB_RECOVER);
    if (!read_blank_page || store->failed)
        return;
    /* A page that is still blank must not stay in the cache, where nothing would check it. */
    DB_ENV *handle = berkeley_of(store)->environment;
    if (berkeley_ok(store, handle->log_flush(handle, NULL), "flush the log"))
        berkeley_close_environment(store);
    if (!store->failed && clear_regions(store, arena))
        berkeley_open_environment(store, regions, DB_CREATE | DB_INIT_LOG | DB_INIT_TXN);
}

bool berkeley_recover(struct store *store)
{
    struct berkeley *engine = store->engine;
    struct gate_state *state = &engine->gate.state;
    struct arena arena = {0};
    const char *kept;
    berkeley_abandon(store);
    if (getrandom(&state->generation, sizeof state->generation, 0) != sizeof state->generation)
        state->generation++;
    if (berkeley_finish_install(store, &kept) && check_files(store, &arena) &&
        sync_files(store, &arena) && berkeley_check_recoverable(store, state->log) &&
        clear_regions(store, &arena))
        recover_regions(store, &arena);
    arena_free(&arena);
    if (store->failed)
        return false;
    state->boot = engine->boot;
    state->files = berkeley_identify_files(store);
    state->cache = (uint64_t)store->config->cache_size;
    state->keepers = 0;
    state->synced = true;
    /* Recovery does not flush its checkpoint, which may be in a new log file. */
    engine->unflushed = true;
    return true;
}
