#include "tools/srrpadm/shared/replace.h"

#include "common/base/file.h"
#include "common/base/text.h"
#include "tools/srrpadm/shared/admin.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* Whoever held the lock before may have renamed or removed the file that was opened. */
static int open_locked(const char *path, mode_t mode)
{
    for (;;) {
        struct stat opened, named;
        int descriptor = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, mode);
        if (descriptor < 0)
            return -1;
        bool locked = flock(descriptor, LOCK_EX) == 0 && fstat(descriptor, &opened) == 0;
        if (locked && lstat(path, &named) == 0 && named.st_ino == opened.st_ino)
            return descriptor;
        close(descriptor);
        if (!locked)
            return -1;
    }
}

/*
 * Gives the new file the owner and mode of the old one. If there is no old file, root gives it to
 * the folder's owner, whose cron job writes it next.
 */
static bool set_owner_and_mode(int descriptor, const struct stat *old, const char *folder)
{
    struct stat owner;
    if (old)
        owner = *old;
    else if (stat(folder, &owner) != 0)
        return false;
    /* Only root can give a file away, and only a member can give it to a group. */
    if (fchown(descriptor, geteuid() == 0 ? owner.st_uid : (uid_t)-1, owner.st_gid) != 0 &&
        errno != EPERM)
        return false;
    return !old || fchmod(descriptor, old->st_mode & 0777) == 0;
}

bool replace_begin(struct arena *arena, struct replacement *replacement, const char *path,
                   mode_t mode)
{
    char resolved[PATH_MAX];
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (!exists && lstat(path, &old) == 0)
        return admin_fail("%s is a link that leads to no file", path);
    if (exists && !S_ISREG(old.st_mode))
        return admin_fail("%s is not a plain file", path);
    /* With the path /dev/stdout and `>> LOG`, the rename would remove the log's other lines. */
    if (exists && (file_is_open_as(STDOUT_FILENO, &old) || file_is_open_as(STDERR_FILENO, &old)))
        return admin_fail("%s cannot be replaced: this command's own output goes there", path);
    if (exists && realpath(path, resolved))
        path = arena_string(arena, resolved);
    *replacement =
        (struct replacement){.path = path, .temporary = text_join(arena, path, ".srrpadm-new")};
    int descriptor = open_locked(replacement->temporary, mode);
    if (descriptor >= 0 && ftruncate(descriptor, 0) == 0 &&
        set_owner_and_mode(descriptor, exists ? &old : NULL, file_folder(arena, path)) &&
        (replacement->file = fdopen(descriptor, "w+")))
        return true;
    admin_fail("cannot write %s: %s", replacement->temporary, strerror(errno));
    if (descriptor >= 0)
        close(descriptor);
    return false;
}

bool replace_end(struct arena *arena, struct replacement *replacement, bool keep)
{
    FILE *file = replacement->file;
    bool moved = keep && fflush(file) == 0 && !ferror(file) && fsync(fileno(file)) == 0 &&
                 rename(replacement->temporary, replacement->path) == 0;
    bool done = moved && file_sync(file_folder(arena, replacement->path));
    if (keep && !done)
        admin_fail("cannot write %s: %s", replacement->path, strerror(errno));
    if (!moved)
        unlink(replacement->temporary);
    fclose(file);
    return done;
}
