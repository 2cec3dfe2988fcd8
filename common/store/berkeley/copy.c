/*
 * A snapshot is a hot copy. The tables are copied a slice at a time, each inside the gate so that
 * no page is caught half written. The logs are pinned meanwhile, and copied last. Recovering the
 * copy then brings every page to the moment of that last turn.
 */
#include "common/store/berkeley/berkeley.h"

#include "common/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/sendfile.h>
#include <unistd.h>

#define COPY_PREFIX "srrpd-snapshot."
#define SLICE_BYTES ((size_t)4 * 1024 * 1024)
#define FETCH_BYTES ((size_t)128 * 1024)

static int lock_folder(const char *path, int flags)
{
    int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (descriptor >= 0 && flock(descriptor, LOCK_EX | flags) != 0) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

/* A copy's folder is locked for as long as its process lives. */
static void remove_orphans(struct arena *arena, const char *parent)
{
    struct list names = berkeley_list(arena, parent, COPY_PREFIX);
    for (size_t i = 0; i < names.count; i++) {
        const char *path = text_join(arena, parent, "/", names.items[i]);
        int lock = lock_folder(path, LOCK_NB);
        if (lock >= 0) {
            berkeley_remove_folder(path);
            close(lock);
        }
    }
}

bool berkeley_start_copy(struct store *copy, const char *parent)
{
    struct berkeley *engine = berkeley_of(copy);
    engine->is_copy = true;
    library_use_heap(NULL);
    berkeley_act_as_owner(engine, true);
    remove_orphans(&copy->arena, parent);
    /* Another process can take the new folder for an orphan before it is locked. */
    struct stat made = {0};
    for (int tries = 0; tries < 5 && made.st_nlink == 0; tries++) {
        char *folder = text_join(&copy->arena, parent, "/" COPY_PREFIX "XXXXXX");
        if (engine->folder_lock >= 0)
            close(engine->folder_lock);
        engine->folder_lock = mkdtemp(folder) ? lock_folder(folder, 0) : -1;
        engine->folder = folder;
        if (engine->folder_lock < 0 || fstat(engine->folder_lock, &made) != 0)
            made.st_nlink = 0;
    }
    if (made.st_nlink == 0)
        berkeley_fail_on_file(copy, "make a folder in", parent);
    berkeley_act_as_owner(engine, false);
    return !copy->failed;
}

/* Before the turn, so that no one waits for the disk. The kernel takes only so much at a time. */
static void fetch_slice(int descriptor)
{
    off_t start = lseek(descriptor, 0, SEEK_CUR);
    library_cache_by_page(descriptor);
    for (size_t done = 0; done < SLICE_BYTES; done += FETCH_BYTES)
        readahead(descriptor, start + (off_t)done, FETCH_BYTES);
    (void)!pread(descriptor, (char[1]){0}, 1, start + (off_t)SLICE_BYTES - 1);
}

/* With `in_turns`, each slice takes a turn at the gate. */
static void copy_file(struct store *store, struct store *copy, const char *name, bool in_turns)
{
    const struct berkeley *live = store->engine, *engine = copy->engine;
    const char *source = text_join(&copy->arena, live->folder, "/", name);
    const char *target = text_join(&copy->arena, engine->folder, "/", name);
    berkeley_act_as_owner(engine, true);
    int from = open(source, O_RDONLY | O_CLOEXEC);
    int to = from < 0 ? -1 : open(target, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    if (to < 0)
        berkeley_fail_on_file(store, "open", from < 0 ? source : target);
    berkeley_act_as_owner(engine, live->gate.held);
    for (size_t copied = SLICE_BYTES; copied == SLICE_BYTES && !store->failed;) {
        if (in_turns)
            fetch_slice(from);
        ssize_t sent = in_turns && !berkeley_lock(store) ? 0 : 1;
        for (copied = 0; copied < SLICE_BYTES && sent > 0; copied += sent > 0 ? (size_t)sent : 0)
            sent = sendfile(to, from, NULL, SLICE_BYTES - copied);
        if (sent < 0)
            berkeley_fail_on_file(store, "copy to", target);
        if (in_turns)
            berkeley_unlock(store);
    }
    if (from >= 0)
        close(from);
    if (to >= 0 && close(to) != 0)
        berkeley_fail_on_file(store, "write", target);
}

/* Only the newest log still changes, so the others are copied after the turn. */
static void copy_logs(struct store *store, struct store *copy)
{
    struct berkeley *live = store->engine;
    struct list logs = {0};
    if (berkeley_enter(store) &&
        berkeley_ok(store, live->environment->log_flush(live->environment, NULL), "flush the log"))
        logs = berkeley_list_logs(&copy->arena, live->folder);
    if (logs.count > 0)
        copy_file(store, copy, logs.items[--logs.count], false);
    berkeley_leave(store);
    for (size_t i = 0; i < logs.count && !store->failed; i++)
        copy_file(store, copy, logs.items[i], false);
}

static void recover_copy(struct store *copy, uint64_t log_end)
{
    struct berkeley *engine = copy->engine;
    berkeley_act_as_owner(engine, true);
    library_skip_syncs(true);
    library_use_heap(&engine->heap);
    if (berkeley_check_recoverable(copy, log_end))
        berkeley_replay(copy, engine->folder, DB_PRIVATE | DB_RECOVER_FATAL);
    if (!copy->failed)
        berkeley_ok(copy,
                    engine->environment->log_archive(engine->environment, NULL, DB_ARCH_REMOVE),
                    "remove a copy's logs");
    berkeley_close_environment(copy);
    /* A recovery that fails does not free all that it took. */
    library_empty_heap(&engine->heap);
    library_use_heap(NULL);
    library_skip_syncs(false);
    berkeley_act_as_owner(engine, false);
}

bool berkeley_open_copy(struct store *copy)
{
    const struct berkeley *engine = copy->engine;
    return berkeley_open_environment(copy, engine->folder, DB_CREATE | DB_PRIVATE);
}

void berkeley_snapshot(struct store *store, struct store *copy, bool whole)
{
    const struct config *config = store->config;
    struct berkeley *live = berkeley_of(store);
    berkeley_of(copy)->is_copy = true;
    if (berkeley_enter(store) && !gate_pin_logs(&live->gate, true))
        berkeley_fail_on_file(store, "lock", live->gate_path);
    berkeley_leave(store);
    if (!store->failed && berkeley_find_owner(copy, false) &&
        berkeley_start_copy(copy, config->snapshots ? config->snapshots : config->database)) {
        for (int file = 0; file < (whole ? STORE_FILES : 1) && !store->failed; file++)
            copy_file(store, copy, berkeley_files[file], true);
        if (!store->failed)
            copy_logs(store, copy);
    }
    if (live->gate.descriptor >= 0 && !gate_pin_logs(&live->gate, false))
        berkeley_fail_on_file(store, "unlock", live->gate_path);
    if (!store->failed && !copy->failed)
        recover_copy(copy, live->gate.state.log);
    if (!store->failed && !copy->failed)
        berkeley_open_copy(copy);
}

void berkeley_verify(struct store *copy)
{
    struct berkeley *engine = copy->engine;
    berkeley_act_as_owner(engine, true);
    for (int file = 0; file < STORE_FILES && !copy->failed; file++) {
        DB *table;
        int code = db_create(&table, engine->environment, 0);
        if (code == 0)
            code = table->verify(table, berkeley_files[file], NULL, NULL, 0);
        berkeley_ok(copy, code, text_join(&copy->arena, "verify ", berkeley_files[file]));
    }
    berkeley_act_as_owner(engine, false);
}

void berkeley_close_copy(struct store *copy)
{
    struct berkeley *engine = copy->engine;
    /* A damaged page makes the library panic, and then refuse to free anything. */
    if (engine->environment)
        engine->environment->set_flags(engine->environment, DB_NOPANIC, 1);
    berkeley_close_environment(copy);
    if (engine->folder_lock < 0)
        return;
    berkeley_remove_folder(engine->folder);
    close(engine->folder_lock);
}
