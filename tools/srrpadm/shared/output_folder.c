#include "tools/srrpadm/shared/output_folder.h"

#include "common/base/file.h"
#include "common/base/secret.h"
#include "common/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define NAME_BYTES 32

/* A file of root's would shut the service's user out. */
static bool give_to_owner_of(const char *folder, const char *path)
{
    struct stat owner;
    return geteuid() != 0 ||
           (stat(folder, &owner) == 0 && lchown(path, owner.st_uid, owner.st_gid) == 0);
}

static bool make_one(struct arena *arena, const char *folder)
{
    const char *parent = file_folder(arena, folder);
    if (access(folder, F_OK) == 0)
        return true;
    if (mkdir(folder, 0755) != 0)
        return errno == EEXIST;
    return give_to_owner_of(parent, folder) && file_sync(parent);
}

bool output_folder_make(struct arena *arena, const char *folder)
{
    for (const char *end = folder; *end;) {
        end = strchrnul(end + 1, '/');
        if (!make_one(arena, arena_copy(arena, folder, (size_t)(end - folder))))
            return false;
    }
    return true;
}

static int open_lock(struct arena *arena, const char *folder, const char *job)
{
    const char *path = text_join(arena, folder, "/.", job, ".lock");
    int flags = O_RDWR | O_NOFOLLOW | O_CLOEXEC;
    int descriptor = open(path, flags | O_CREAT | O_EXCL, 0600);
    if (descriptor < 0)
        return open(path, flags);
    if (give_to_owner_of(folder, path))
        return descriptor;
    close(descriptor);
    return -1;
}

/* The first holder names the lock. The name is on disk, so that it also outlasts a crash. */
static const char *read_name(struct arena *arena, int descriptor)
{
    char *stored = arena_allocate(arena, NAME_BYTES + 1);
    if (pread(descriptor, stored, NAME_BYTES, 0) == NAME_BYTES &&
        text_is_word(stored, "", NAME_BYTES))
        return stored;
    const char *name = secret_generate(arena);
    return file_write_all(descriptor, name, strlen(name)) && fsync(descriptor) == 0 ? name : NULL;
}

struct output_lock output_folder_lock(struct arena *arena, const char *folder, const char *job,
                                      bool wait)
{
    struct output_lock lock = {
        .descriptor = output_folder_make(arena, folder) ? open_lock(arena, folder, job) : -1};
    if (lock.descriptor < 0)
        return lock;
    if (flock(lock.descriptor, wait ? LOCK_EX : LOCK_EX | LOCK_NB) == 0) {
        lock.name = read_name(arena, lock.descriptor);
    } else {
        lock.busy = errno == EWOULDBLOCK;
        output_folder_unlock(&lock);
    }
    return lock;
}

void output_folder_unlock(struct output_lock *lock)
{
    if (lock->descriptor >= 0)
        close(lock->descriptor);
    lock->descriptor = -1;
    lock->name = NULL;
}
