#include "common/store/berkeley/hot_copy.h"

#include "common/base/text.h"
#include "common/store/berkeley/copy.h"
#include "common/store/berkeley/environment.h"
#include "common/store/berkeley/folder.h"
#include "common/store/berkeley/recovery.h"
#include "common/store/berkeley/turn.h"

#include <fcntl.h>
#include <sys/sendfile.h>
#include <unistd.h>

#define SLICE_BYTES ((size_t)4 * 1024 * 1024)
#define FETCH_BYTES ((size_t)128 * 1024)

/*
 * Reads the next slice into the kernel's cache before its turn, so that no request waits for the
 * disk. One call of readahead takes only so much, and the pread waits for the last of them.
 */
static void fetch_slice(int descriptor)
{
    off_t start = lseek(descriptor, 0, SEEK_CUR);
    library_cache_by_page(descriptor);
    for (size_t done = 0; done < SLICE_BYTES; done += FETCH_BYTES)
        readahead(descriptor, start + (off_t)done, FETCH_BYTES);
    (void)!pread(descriptor, (char[1]){0}, 1, start + (off_t)SLICE_BYTES - 1);
}

/* Returns the bytes copied. Fewer than SLICE_BYTES means the end of the file, or an error. */
static size_t copy_slice(struct store *store, int from, int to, const char *target)
{
    size_t copied = 0;
    while (copied < SLICE_BYTES) {
        ssize_t sent = sendfile(to, from, NULL, SLICE_BYTES - copied);
        if (sent < 0)
            berkeley_fail_on_file(store, "copy to", target);
        if (sent <= 0)
            break;
        copied += (size_t)sent;
    }
    return copied;
}

static size_t copy_slice_in_turn(struct store *store, int from, int to, const char *target)
{
    size_t copied = 0;
    fetch_slice(from);
    if (berkeley_lock(store))
        copied = copy_slice(store, from, to, target);
    berkeley_unlock(store);
    return copied;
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
            copied = copy_slice_in_turn(store, from, to, target);
        else
            copied = copy_slice(store, from, to, target);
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
        copy_file(store, copy, berkeley_files[STORE_STATE], true);
        if (whole && !store->failed)
            copy_file(store, copy, berkeley_files[STORE_JOURNAL], true);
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
