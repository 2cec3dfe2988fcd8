/*
 * Preloaded into a program under test. Before each call that changes a file, it sends "CALL PATH"
 * to the socket CRASH_CHANNEL, and waits for one byte: 0 to go on, or the errno to fail with.
 * Meanwhile the test can look at the files, or kill the process. See rig.py.
 *
 * With CRASH_READS, reads are reported too.
 * CRASH_BOOT_ID names a file that is read in place of the kernel's boot id.
 */
#undef _FORTIFY_SOURCE

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) (__extension__(__typeof__(&(name))) dlsym(RTLD_NEXT, #name))

/* Asks the test whether the call may go on. If not, errno is the one that the test chose. */
static bool may(const char *call, const char *path)
{
    const char *setting = getenv("CRASH_CHANNEL");
    if (!setting)
        return true;
    int channel = (int)strtol(setting, NULL, 10), before = errno;
    char message[PATH_MAX + 32];
    unsigned char verdict;
    snprintf(message, sizeof message, "%s %s", call, path);
    if (send(channel, message, strlen(message), MSG_NOSIGNAL) < 0)
        _exit(EXIT_FAILURE);
    for (ssize_t got; (got = recv(channel, &verdict, 1, 0)) != 1;)
        if (got == 0 || errno != EINTR)
            _exit(EXIT_FAILURE);
    errno = verdict ? verdict : before;
    return verdict == 0;
}

static bool may_use(const char *call, int descriptor)
{
    char link[64], path[PATH_MAX] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    return readlink(link, path, sizeof path - 1) < 0 || *path != '/' || may(call, path);
}

int open(const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    const char *boot_id = getenv("CRASH_BOOT_ID");
    if (boot_id && strcmp(path, "/proc/sys/kernel/random/boot_id") == 0)
        path = boot_id;
    if ((flags & O_CREAT) && access(path, F_OK) != 0 && !may("create", path))
        return -1;
    return REAL(open)(path, flags, mode);
}

static bool may_read(int descriptor)
{
    return !getenv("CRASH_READS") || may_use("read", descriptor);
}

ssize_t read(int descriptor, void *bytes, size_t length)
{
    return may_read(descriptor) ? REAL(read)(descriptor, bytes, length) : -1;
}

ssize_t pread(int descriptor, void *bytes, size_t length, off_t offset)
{
    return may_read(descriptor) ? REAL(pread)(descriptor, bytes, length, offset) : -1;
}

ssize_t write(int descriptor, const void *bytes, size_t length)
{
    return may_use("write", descriptor) ? REAL(write)(descriptor, bytes, length) : -1;
}

ssize_t pwrite(int descriptor, const void *bytes, size_t length, off_t offset)
{
    return may_use("write", descriptor) ? REAL(pwrite)(descriptor, bytes, length, offset) : -1;
}

ssize_t sendfile(int to, int from, off_t *offset, size_t length)
{
    return may_use("write", to) ? REAL(sendfile)(to, from, offset, length) : -1;
}

int ftruncate(int descriptor, off_t length)
{
    return may_use("truncate", descriptor) ? REAL(ftruncate)(descriptor, length) : -1;
}

/* The test keeps its own account of what is on disk, so no real sync is needed. */
int fsync(int descriptor)
{
    return may_use("sync", descriptor) ? 0 : -1;
}

int fdatasync(int descriptor)
{
    return may_use("sync", descriptor) ? 0 : -1;
}

int posix_fadvise(int descriptor, off_t offset, off_t length, int advice)
{
    if (advice == POSIX_FADV_DONTNEED && !may_use("forget", descriptor))
        return errno;
    return REAL(posix_fadvise)(descriptor, offset, length, advice);
}

int rename(const char *from, const char *to)
{
    return may("rename", from) ? REAL(rename)(from, to) : -1;
}

int unlink(const char *path)
{
    return may("remove", path) ? REAL(unlink)(path) : -1;
}

int rmdir(const char *path)
{
    return may("remove", path) ? REAL(rmdir)(path) : -1;
}

int mkdir(const char *path, mode_t mode)
{
    return may("create", path) ? REAL(mkdir)(path, mode) : -1;
}

char *mkdtemp(char *pattern)
{
    return may("create", pattern) ? REAL(mkdtemp)(pattern) : NULL;
}
