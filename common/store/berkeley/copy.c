#include "common/store/berkeley/copy.h"

#include "common/base/text.h"
#include "common/store/berkeley/environment.h"
#include "common/store/berkeley/folder.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#define COPY_PREFIX "srrpd-snapshot."
#define CHECKPOINT_KIBIBYTES (32 * 1024)

static int lock_folder(const char *path, int flags)
{
    int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (descriptor >= 0 && flock(descriptor, LOCK_EX | flags) != 0) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

/* A process locks its copy's folder for as long as it lives, so an unlocked one is an orphan. */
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

bool berkeley_open_copy(struct store *copy)
{
    const struct berkeley *engine = copy->engine;
    return berkeley_open_environment(copy, engine->folder, DB_CREATE | DB_PRIVATE);
}

static void checkpoint(struct store *copy, uint32_t least_kibibytes)
{
    DB_ENV *handle = berkeley_of(copy)->environment;
    if (berkeley_ok(copy, handle->txn_checkpoint(handle, least_kibibytes, 0, 0),
                    "write a checkpoint"))
        berkeley_ok(copy, handle->log_archive(handle, NULL, DB_ARCH_REMOVE),
                    "remove a copy's logs");
}

void berkeley_trim_log(struct store *copy)
{
    checkpoint(copy, CHECKPOINT_KIBIBYTES);
}

static void open_for_writing(struct store *copy)
{
    const struct berkeley *engine = copy->engine;
    if (!berkeley_open_environment(copy, engine->folder,
                                   DB_CREATE | DB_PRIVATE | DB_INIT_LOG | DB_INIT_TXN))
        return;
    for (int file = 0; file < STORE_FILES && !copy->failed; file++)
        berkeley_open_table(copy, (enum store_file)file, DB_AUTO_COMMIT);
}

void berkeley_set_writable(struct store *copy, bool writable)
{
    struct berkeley *engine = copy->engine;
    berkeley_act_as_owner(engine, true);
    if (engine->writable) {
        berkeley_close_tables(copy);
        checkpoint(copy, 0);
    }
    berkeley_close_environment(copy);
    engine->writable = writable;
    if (!copy->failed && writable)
        open_for_writing(copy);
    else if (!copy->failed)
        berkeley_open_copy(copy);
    berkeley_act_as_owner(engine, false);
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
