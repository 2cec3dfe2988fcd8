#include "common/base/file.h"

#include "common/base/buffer.h"
#include "common/base/date.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool read_all(int descriptor, struct buffer *content)
{
    char block[4096];
    for (ssize_t got; (got = read(descriptor, block, sizeof block)) != 0;) {
        if (got > 0)
            buffer_append(content, block, (size_t)got);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

/* Returns 0, or the cause as errno has it. */
static int read_path(const char *path, struct buffer *content)
{
    bool standard = text_equal(path, "-");
    int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    int cause = descriptor >= 0 && read_all(descriptor, content) ? 0 : errno;
    if (descriptor >= 0 && !standard)
        close(descriptor);
    return cause;
}

static const char *describe_failed_read(struct arena *arena, const char *path, int cause)
{
    return arena_format(arena, "cannot read %s: %s", path, strerror(cause));
}

bool file_read(struct buffer *content, const char *path, const char **error)
{
    int cause = read_path(path, content);
    if (cause)
        *error = describe_failed_read(content->arena, path, cause);
    return !cause;
}

char *file_read_text(struct arena *arena, const char *path, const char **error)
{
    struct arena scratch = {0};
    struct buffer content = {.arena = &scratch};
    int cause = read_path(path, &content);
    char *text = cause ? NULL : unicode_decode_file(arena, buffer_text(&content), content.length);
    if (cause)
        *error = describe_failed_read(arena, path, cause);
    else if (!text)
        *error = arena_format(arena, "%s holds NUL bytes; save it as UTF-8 text", path);
    arena_free(&scratch);
    return text;
}

const char *file_temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/var/tmp";
}

int file_open_temporary(const char *folder)
{
    struct arena arena = {0};
    char *path = text_join(&arena, folder, "/.srrpd-XXXXXX");
    int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor >= 0 && unlink(path) != 0) {
        close(descriptor);
        descriptor = -1;
    }
    arena_free(&arena);
    return descriptor;
}

bool file_write_all(int descriptor, const void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t wrote = write(descriptor, (const char *)bytes + done, length - done);
        if (wrote >= 0)
            done += (size_t)wrote;
        else if (errno != EINTR)
            return false;
    }
    return true;
}

bool file_wait(int descriptor, short events, double deadline)
{
    struct pollfd watched = {.fd = descriptor, .events = events};
    for (double left; (left = deadline - date_monotonic()) > 0;) {
        int ready = poll(&watched, 1, (int)(left * 1000) + 1);
        if (ready > 0 || (ready < 0 && errno != EINTR))
            return ready > 0;
    }
    errno = ETIMEDOUT;
    return false;
}

bool file_sync(const char *path)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    bool synced = fsync(descriptor) == 0;
    int cause = errno;
    close(descriptor);
    errno = cause;
    return synced;
}

bool file_is_open_as(int descriptor, const struct stat *file)
{
    struct stat opened;
    return fstat(descriptor, &opened) == 0 && opened.st_dev == file->st_dev &&
           opened.st_ino == file->st_ino;
}

const char *file_folder(struct arena *arena, const char *path)
{
    return dirname(arena_string(arena, path));
}

const char *file_resolve(struct arena *arena, const char *folder, const char *path)
{
    return *path == '/' ? path : text_join(arena, folder, "/", path);
}
