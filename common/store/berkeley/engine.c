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
        struct berkeley *engine = arena_allocate(&store->arena, sizeof *engine);
        engine->folder = store->config->database;
        engine->gate_path = text_join(&store->arena, engine->folder, "/" GATE_FILE);
        engine->gate.descriptor = engine->folder_lock = -1;
        store->engine = engine;
    }
    return store->engine;
}

static bool is_full(const char *folder)
{
    struct statvfs disk;
    return folder && statvfs(folder, &disk) == 0 && disk.f_blocks > 0 &&
           disk.f_bavail * disk.f_frsize < (uint64_t)BERKELEY_MEBIBYTE;
}

static const char *describe_error(const struct berkeley *engine, int code)
{
    bool damaged = code == DB_RUNRECOVERY || code == DB_VERIFY_BAD || code == EINVAL ||
                   code == DB_PAGE_NOTFOUND;
    if (!damaged)
        return db_strerror(code);
    /* The library often reports a write that found no room as damage. */
    if (is_full(engine->folder) || is_full(engine->regions))
        return strerror(ENOSPC);
    return "a file is damaged or could not be written";
}

bool berkeley_ok(struct store *store, int code, const char *doing)
{
    struct berkeley *engine = store->engine;
    if (code != 0) {
        const char *cause = describe_error(engine, code);
        engine->broken = true;
        store_fail(store, "cannot %s in %s: %s%s%s", doing, store->config->database, cause,
                   *engine->library_error ? "; " : "", engine->library_error);
    }
    *engine->library_error = '\0';
    return code == 0;
}

bool berkeley_fail_on_file(struct store *store, const char *doing, const char *path)
{
    /* Root does not expect EACCES, so say why. With an invalid id, setfsuid changes nothing. */
    bool as_owner = errno == EACCES && geteuid() == 0 && setfsuid((uid_t)-1) != 0;
    return store_fail(store, "cannot %s %s: %s%s", doing, path, strerror(errno),
                      as_owner ? " (root acts as the owner of the database folder)" : "");
}
