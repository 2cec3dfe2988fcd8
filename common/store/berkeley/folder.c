#include "common/store/berkeley/folder.h"

#include "common/base/file.h"
#include "common/base/text.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/fsuid.h>
#include <unistd.h>

/* A new folder belongs to the owner of the one above it, also when root makes it. */
static bool make_folder(struct arena *arena, const char *folder)
{
    const char *parent = file_folder(arena, folder);
    struct stat above;
    /* If it exists, the process that made it may have died before it could sync the parent. */
    if (mkdir(folder, 0700) != 0)
        return errno == EEXIST && (file_sync(parent) || errno == EACCES || errno == EINVAL);
    if (geteuid() == 0 &&
        (stat(parent, &above) != 0 || lchown(folder, above.st_uid, above.st_gid) != 0))
        return false;
    return file_sync(parent);
}

/* Registries may share the regions setting, so each has a folder of its own below it. */
static const char *regions_folder(struct store *store, const struct stat *database)
{
    if (!store->config->regions)
        return store->config->database;
    return arena_format(&store->arena, "%s/srrpd-%" PRIx64 "-%" PRIx64, store->config->regions,
                        (uint64_t)database->st_dev, (uint64_t)database->st_ino);
}

bool berkeley_find_owner(struct store *store, bool create)
{
    struct berkeley *engine = berkeley_of(store);
    const char *folder = store->config->database;
    if (create && !make_folder(&store->arena, folder))
        return berkeley_fail_on_file(store, "make", folder);
    ino_t known = engine->regions ? engine->owner.st_ino : 0;
    if (stat(folder, &engine->owner) != 0)
        return store_fail(store,
                          "there is no registry in %s (%s); srrpadm init or restore makes "
                          "one",
                          folder, strerror(errno));
    if (engine->owner.st_ino != known)
        engine->regions = regions_folder(store, &engine->owner);
    return true;
}

void berkeley_act_as_owner(const struct berkeley *engine, bool acting)
{
    if (engine->owner.st_uid == 0 || geteuid() != 0)
        return;
    setfsgid(acting ? engine->owner.st_gid : getegid());
    setfsuid(acting ? engine->owner.st_uid : 0);
}

struct list berkeley_list(struct arena *arena, const char *folder, const char *prefix)
{
    struct list names = {0};
    DIR *listing = opendir(folder);
    if (!listing)
        return names;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (entry->d_name[0] != '.' && text_starts(entry->d_name, prefix))
            list_add(arena, &names, arena_string(arena, entry->d_name));
    closedir(listing);
    list_sort(&names);
    return names;
}

struct list berkeley_list_logs(struct arena *arena, const char *folder)
{
    struct list all = berkeley_list(arena, folder, BERKELEY_LOG_PREFIX), logs = {0};
    for (size_t i = 0; i < all.count; i++)
        if (text_made_of(all.items[i] + strlen(BERKELEY_LOG_PREFIX), TEXT_DIGITS, 10))
            list_add(arena, &logs, all.items[i]);
    return logs;
}

struct list berkeley_list_store(struct arena *arena, const char *folder)
{
    struct list names = berkeley_list_logs(arena, folder);
    struct list all = berkeley_list(arena, folder, "");
    for (size_t i = 0; i < COUNT(berkeley_files); i++)
        if (list_has(&all, berkeley_files[i]))
            list_add(arena, &names, berkeley_files[i]);
    return names;
}

void berkeley_remove_folder(const char *folder)
{
    struct arena arena = {0};
    struct list names = berkeley_list(&arena, folder, "");
    for (size_t i = 0; i < names.count; i++)
        unlink(text_join(&arena, folder, "/", names.items[i]));
    rmdir(folder);
    arena_free(&arena);
}
