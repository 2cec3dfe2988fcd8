#include "common/store/berkeley/engine.h"

#include "common/base/text.h"

#include <errno.h>
#include <string.h>
#include <sys/fsuid.h>
#include <sys/statvfs.h>
#include <unistd.h>

const char *const berkeley_files[STORE_FILES] = {"registry.db", "journal.db"};

struct berkeley *berkeley_of(struct store *store)
{
    if (!store->engine) {
        struct berkeley *engine = store->engine = arena_allocate(&store->arena, sizeof *engine);
        engine->folder = store->config->database;
        engine->gate_path = text_join(&store->arena, engine->folder, "/" GATE_FILE);
        engine->gate.descriptor = engine->folder_lock = -1;
    }
    return store->engine;
}

/* The library often reports a write that found no room as damage. */
static bool is_full(const char *folder)
{
    struct statvfs disk;
    return folder && statvfs(folder, &disk) == 0 && disk.f_blocks > 0 &&
           disk.f_bavail * disk.f_frsize < (uint64_t)BERKELEY_MEBIBYTE;
}

bool berkeley_ok(struct store *store, int code, const char *doing)
{
    struct berkeley *engine = store->engine;
    if (code != 0) {
        bool damaged = code == DB_RUNRECOVERY || code == DB_VERIFY_BAD || code == EINVAL ||
                       code == DB_PAGE_NOTFOUND;
        const char *cause = !damaged ? db_strerror(code)
                            : is_full(engine->folder) || is_full(engine->regions)
                                ? strerror(ENOSPC)
                                : "a file is damaged or could not be written";
        engine->broken = true;
        store_fail(store, "cannot %s in %s: %s%s%s", doing, store->config->database, cause,
                   *engine->complaint ? "; " : "", engine->complaint);
    }
    *engine->complaint = '\0';
    return code == 0;
}

bool berkeley_fail_on_file(struct store *store, const char *doing, const char *path)
{
    /* Root is not used to being refused. An invalid id makes setfsuid only report. */
    bool stand_in = errno == EACCES && geteuid() == 0 && setfsuid((uid_t)-1) != 0;
    return store_fail(store, "cannot %s %s: %s%s", doing, path, strerror(errno),
                      stand_in ? " (root acts as the owner of the database folder)" : "");
}
