#include "common/store/berkeley/turn.h"

#include "common/base/file.h"
#include "common/store/berkeley/environment.h"
#include "common/store/berkeley/folder.h"
#include "common/store/berkeley/recovery.h"

#include <errno.h>

/* This bounds the work of a recovery, and the time that a checkpoint holds the gate. */
#define CHECKPOINT_BYTES BERKELEY_MEBIBYTE

/*
 * A process that is killed while it keeps its handles leaves them in the regions. When more than
 * this many processes have joined to stay and have not left, a recovery clears the regions.
 */
#define KEEPER_LIMIT 16

bool berkeley_lock(struct store *store)
{
    struct berkeley *engine = berkeley_of(store);
    engine->broken = store->format_checked = false;
    if (!berkeley_find_owner(store, false))
        return false;
    berkeley_act_as_owner(engine, true);
    library_use_heap(&engine->heap);
    if (gate_enter(&engine->gate, engine->gate_path, store->config->store_timeout))
        return true;
    if (errno != ETIMEDOUT)
        return berkeley_fail_on_file(store, "lock", engine->gate_path);
    return store_fail(store, "another process has held %s for store-timeout, %d s; is it stopped?",
                      engine->gate_path, (int)store->config->store_timeout);
}

void berkeley_unlock(struct store *store)
{
    struct berkeley *engine = berkeley_of(store);
    if (engine->gate.held)
        gate_leave(&engine->gate);
    library_use_heap(NULL);
    berkeley_act_as_owner(engine, false);
}

static bool join(struct store *store)
{
    struct berkeley *engine = store->engine;
    struct berkeley_log log;
    /* Regions on another file system run ahead of a database folder that has been rolled back. */
    if (berkeley_open_environment(store, engine->regions, DB_INIT_LOG | DB_INIT_TXN) &&
        berkeley_read_log(store, &log) && log.on_disk == engine->gate.state.log)
        return true;
    /* The regions hold nothing that the log does not, so bad ones are simply made again. */
    store->failed = engine->broken = false;
    return berkeley_recover(store);
}

/* Whether the last holder of the gate left cleanly, and the files are still as it left them. */
static bool is_sound(struct store *store)
{
    const struct berkeley *engine = store->engine;
    const struct gate_state *state = &engine->gate.state;
    uint64_t files = berkeley_identify_files(store);
    if (state->mark != GATE_CLEAN || state->boot != engine->boot || files == 0 ||
        state->files != files || state->stamp != berkeley_stamp_log(store) ||
        state->keepers > KEEPER_LIMIT)
        return false;
    /*
     * A new cache-size needs new regions. Only a process's first turn checks that, or a process
     * with the old setting and one with the new would each undo the other's recovery.
     */
    bool first_turn = engine->generation == 0;
    return !first_turn || state->cache == (uint64_t)store->config->cache_size;
}

bool berkeley_enter(struct store *store)
{
    struct berkeley *engine = berkeley_of(store);
    struct gate_state *state = &engine->gate.state;
    if (!engine->boot)
        engine->boot = gate_this_boot();
    if (!berkeley_lock(store))
        return false;
    bool sound = is_sound(store);
    if (!sound || state->generation != engine->generation)
        berkeley_abandon(store);
    bool joining = !engine->environment;

    if (!gate_mark(&engine->gate, GATE_INSIDE)) {
        engine->broken = true;
        return berkeley_fail_on_file(store, "write", engine->gate_path);
    }
    if (joining) {
        bool joined = sound ? join(store) : berkeley_recover(store);
        if (!joined) {
            engine->broken = true;
            return false;
        }
        if (store->flags & STORE_KEEP_OPEN)
            state->keepers++;
    }
    engine->generation = state->generation;
    return true;
}

/* Notes in the gate how far the log is on disk. Returns the bytes logged since a checkpoint. */
static uint64_t note_log_end(struct store *store)
{
    struct berkeley *engine = store->engine;
    struct berkeley_log log;
    if (!berkeley_read_log(store, &log))
        return 0;
    /* The library syncs a new log file, but not the folder that names it. */
    bool same_file = log.on_disk >> 32 == engine->gate.state.log >> 32;
    if (same_file || berkeley_ok(store, file_sync(engine->folder) ? 0 : errno, "sync the folder"))
        engine->gate.state.log = log.on_disk;
    return log.bytes;
}

static void checkpoint(struct store *store)
{
    struct berkeley *engine = store->engine;
    DB_ENV *handle = engine->environment;
    if (!berkeley_doubt_syncs(store) ||
        !berkeley_ok(store, handle->txn_checkpoint(handle, 0, 0, 0), "write a checkpoint"))
        return;
    engine->gate.state.synced = true;
    note_log_end(store);
    if (!engine->broken && !gate_logs_pinned(&engine->gate))
        berkeley_ok(store, handle->log_archive(handle, NULL, DB_ARCH_REMOVE), "remove old logs");
}

/* Puts the turn's commits on disk. Returns whether a checkpoint is due. */
static bool flush(struct store *store)
{
    struct berkeley *engine = store->engine;
    DB_ENV *handle = engine->environment;
    if (engine->unflushed && !berkeley_ok(store, handle->log_flush(handle, NULL), "flush the log"))
        return false;
    /* Refused writes log a little too, and must not let the log grow without end. */
    bool logged = engine->unflushed || store->mode == STORE_WRITE;
    return logged && note_log_end(store) >= (uint64_t)CHECKPOINT_BYTES;
}

/* Closes what is not to stay open, and records the log's state for the next turn to compare. */
static void finish_turn(struct store *store)
{
    struct berkeley *engine = store->engine;
    if (!(store->flags & STORE_KEEP_OPEN))
        berkeley_close_tables(store);
    if (!engine->broken)
        note_log_end(store);
    /* A process that is about to exit need not close: it leaves only a count that nothing uses. */
    if (!engine->broken && !(store->flags & (STORE_KEEP_OPEN | STORE_UNTIL_EXIT)))
        berkeley_close_environment(store);
    engine->gate.state.stamp = berkeley_stamp_log(store);
}

void berkeley_leave(struct store *store)
{
    struct berkeley *engine = store->engine;
    if (engine->gate.held) {
        bool due = !engine->broken && flush(store);
        /* The outcome is settled here. A later error only sends the next process to recovery. */
        bool failed = store->failed;
        if (due && !engine->broken)
            checkpoint(store);
        if (!engine->broken)
            finish_turn(store);
        if (engine->broken) {
            engine->gate.state.synced = false;
            berkeley_abandon(store);
        }
        gate_mark(&engine->gate, engine->broken ? GATE_INSIDE : GATE_CLEAN);
        store->failed = failed;
    }
    engine->unflushed = false;
    berkeley_unlock(store);
}
