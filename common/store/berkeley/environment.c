#include "common/store/berkeley/environment.h"

#include "common/base/text.h"
#include "common/store/berkeley/folder.h"

#include <errno.h>
#include <string.h>

#define LOG_FILE_BYTES (4 * BERKELEY_MEBIBYTE)
#define LOG_BUFFER_BYTES (128 * 1024)
#define COPY_CACHE_MEBIBYTES 60
/* The library makes a cache below this size a quarter larger than it is asked to. */
#define SMALL_CACHE_MEBIBYTES 500

static void take_error(const DB_ENV *environment, const char *prefix, const char *message)
{
    (void)prefix;
    struct berkeley *engine = environment->app_private;
    /*
     * Recovery is automatic, so the library's advice to run it would only mislead. BDB2016 is no
     * error: the library tests a latch in each new region, which cannot pass with the mutexes off.
     */
    if (!*engine->library_error && !strstr(message, "PANIC") && !text_starts(message, "BDB2016"))
        snprintf(engine->library_error, sizeof engine->library_error, "%s", message);
    char *advice = strstr(engine->library_error, ": catastrophic recovery");
    if (advice)
        *advice = '\0';
}

/*
 * With no room for a recovery's closing checkpoint, the library says so here and reports success.
 * The tables are then incomplete on disk, and fit neither for more writes nor for a snapshot.
 */
static void take_message(const DB_ENV *environment, const char *message)
{
    struct berkeley *engine = environment->app_private;
    if (strstr(message, "non-fatal checkpoint error"))
        engine->half_recovered = true;
}

static int set_cache_size(DB_ENV *handle, uint32_t mebibytes)
{
    uint32_t bytes = mebibytes % 1024 * BERKELEY_MEBIBYTE;
    if (mebibytes < SMALL_CACHE_MEBIBYTES)
        bytes = bytes / 5 * 4;
    return handle->set_cachesize(handle, mebibytes / 1024, bytes, 1);
}

bool berkeley_open_environment(struct store *store, const char *home, uint32_t flags)
{
    struct berkeley *engine = store->engine;
    if (!berkeley_ok(store, db_env_create(&engine->environment, 0), "start Berkeley DB"))
        return false;
    DB_ENV *handle = engine->environment;
    handle->app_private = engine;
    handle->set_errcall(handle, take_error);
    handle->set_msgcall(handle, take_message);
    engine->half_recovered = false;
    /* berkeley_leave flushes the log once for the turn, and the gate makes mutexes needless. */
    int code = handle->set_flags(handle, DB_TXN_NOSYNC | DB_NOMMAP | DB_NOLOCKING, 1);
    if (code == 0 && (flags & DB_CREATE))
        code = set_cache_size(handle, engine->is_copy ? COPY_CACHE_MEBIBYTES
                                                      : (uint32_t)store->config->cache_size);
    if (code == 0 && (flags & DB_CREATE))
        code = handle->set_lg_max(handle, LOG_FILE_BYTES);
    if (code == 0 && (flags & DB_CREATE))
        code = handle->set_lg_bsize(handle, LOG_BUFFER_BYTES);
    /* A sync is several times faster where the file's blocks have been written before. */
    if (code == 0 && !engine->is_copy && (flags & DB_INIT_TXN))
        code = handle->log_set_config(handle, DB_LOG_ZERO, 1);
    if (code == 0)
        code = handle->set_verbose(handle, DB_VERB_RECOVERY, 1);
    if (code == 0)
        code = handle->set_lg_dir(handle, engine->folder);
    if (code == 0)
        code = handle->set_data_dir(handle, engine->folder);
    if (code == 0)
        code = handle->set_tmp_dir(handle, engine->folder);
    if (code == 0)
        code = handle->open(handle, home, flags | DB_INIT_MPOOL, 0600);
    return berkeley_ok(store, engine->half_recovered ? ENOSPC : code, "open the store");
}

bool berkeley_read_log(struct store *store, struct berkeley_log *log)
{
    DB_ENV *handle = berkeley_of(store)->environment;
    DB_LOG_STAT *state;
    if (!berkeley_ok(store, handle->log_stat(handle, &state, 0), "read the log's state"))
        return false;
    log->end = (uint64_t)state->st_cur_file << 32 | state->st_cur_offset;
    log->on_disk = (uint64_t)state->st_disk_file << 32 | state->st_disk_offset;
    log->bytes = state->st_wc_bytes + (uint64_t)state->st_wc_mbytes * 1024 * 1024;
    library_free(state);
    return true;
}

/* The same order as the library's own comparison, which is slower: it takes a byte at a time. */
static int compare_keys(DB *table, const DBT *one, const DBT *other)
{
    (void)table;
    int order = memcmp(one->data, other->data, one->size < other->size ? one->size : other->size);
    return order ? order : (one->size > other->size) - (one->size < other->size);
}

/*
 * How many bytes of the later key tell the two apart. Once it is given compare_keys, the library
 * shortens the keys in the tree's inner pages only if it has this too. Whole keys make a tall tree.
 */
static size_t distinguishing_length(DB *table, const DBT *earlier, const DBT *later)
{
    (void)table;
    size_t same = 0;
    while (same < earlier->size && same < later->size &&
           ((const char *)earlier->data)[same] == ((const char *)later->data)[same])
        same++;
    return same < later->size ? same + 1 : later->size;
}

/*
 * Refuses a table file that is not the one that the gate knows, such as one from a backup. The log
 * would bring only the latest changes to that file, and all the others would be lost.
 */
static bool is_the_same_file(struct store *store, enum store_file file)
{
    struct berkeley *engine = store->engine;
    DB_MPOOLFILE *pages = engine->tables[file]->get_mpf(engine->tables[file]);
    uint8_t id[DB_FILE_ID_LEN];
    if (!berkeley_ok(store, pages->get_fileid(pages, id), "identify a table"))
        return false;
    uint64_t identity = 1, *known = &engine->gate.state.tables[file];
    for (size_t i = 0; i < sizeof id; i++)
        identity = identity * 1000003 + id[i];
    if (!*known)
        *known = identity;
    if (*known == identity)
        return true;
    engine->broken = true;
    return store_fail(store,
                      "%s in %s is from a backup or another registry; put "
                      "the registry's own back, or run srrpadm restore",
                      berkeley_files[file], engine->folder);
}

DB *berkeley_open_table(struct store *store, enum store_file file, uint32_t flags)
{
    struct berkeley *engine = store->engine;
    int code = db_create(&engine->tables[file], engine->environment, 0);
    DB *table = engine->tables[file];
    if (code == 0)
        code = table->set_bt_compare(table, compare_keys);
    if (code == 0)
        code = table->set_bt_prefix(table, distinguishing_length);
    if (code == 0 && (flags & DB_CREATE))
        code = table->set_flags(table, DB_CHKSUM);
    if (code == 0 && (flags & DB_CREATE))
        code = table->set_pagesize(table, LIBRARY_PAGE_BYTES);
    if (code == 0)
        code = table->open(table, NULL, berkeley_files[file], NULL, DB_BTREE, flags, 0600);
    if (code == 0 && !engine->is_copy) {
        int descriptor;
        code = table->fd(table, &descriptor);
        if (code == 0)
            library_cache_by_page(descriptor);
    }
    const char *doing = file == STORE_STATE ? "open registry.db" : "open journal.db";
    if (!berkeley_ok(store, code, doing))
        return NULL;
    if (!engine->is_copy && !is_the_same_file(store, file))
        return NULL;
    return table;
}

DB *berkeley_table(struct store *store, enum store_file file)
{
    struct berkeley *engine = store->engine;
    if (engine->tables[file])
        return engine->tables[file];
    /* Opening a table for writing is logged, so a process that only reads opens it read-only. */
    bool stays = (store->flags & STORE_KEEP_OPEN) || store->in_batch;
    bool writes = !engine->is_copy && (stays || store->mode == STORE_WRITE);
    berkeley_act_as_owner(engine, true);
    DB *table = berkeley_open_table(store, file, writes ? DB_AUTO_COMMIT : DB_RDONLY);
    berkeley_act_as_owner(engine, engine->gate.held);
    return table;
}

void berkeley_close_tables(struct store *store)
{
    struct berkeley *engine = store->engine;
    /* The log has all that is committed, so the pages can wait for a checkpoint. */
    for (int file = 0; file < STORE_FILES; file++) {
        DB *table = engine->tables[file];
        if (table)
            berkeley_ok(store, table->close(table, DB_NOSYNC), "close a table");
        engine->tables[file] = NULL;
    }
}

void berkeley_close_environment(struct store *store)
{
    struct berkeley *engine = store->engine;
    berkeley_close_tables(store);
    if (engine->environment)
        berkeley_ok(store, engine->environment->close(engine->environment, 0), "close the store");
    engine->environment = NULL;
}

void berkeley_abandon(struct store *store)
{
    struct berkeley *engine = store->engine;
    if (engine->environment)
        library_abandon(engine->environment, &engine->heap);
    engine->environment = NULL;
    engine->transaction = NULL;
    *engine->library_error = '\0';
    memset(engine->tables, 0, sizeof engine->tables);
}
