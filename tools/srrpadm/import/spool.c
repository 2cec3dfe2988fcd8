#include "tools/srrpadm/import/spool.h"

#include "common/base/file.h"

#include <errno.h>
#include <unistd.h>

static void note_failure(struct spool *spool)
{
    if (!spool->error)
        spool->error = errno ? errno : EIO;
}

bool spool_open(struct spool *spool)
{
    int descriptor = file_open_temporary(file_temporary_folder());
    *spool = (struct spool){.file = descriptor < 0 ? NULL : fdopen(descriptor, "w+")};
    if (!spool->file)
        note_failure(spool);
    if (descriptor >= 0 && !spool->file)
        close(descriptor);
    return !spool->error;
}

void spool_close(struct spool *spool)
{
    if (spool->file)
        fclose(spool->file);
    spool->file = NULL;
}

uint64_t spool_write(struct spool *spool, const struct buffer *bytes)
{
    uint64_t start = spool->length;
    if (!spool->error && fwrite(bytes->data, 1, bytes->length, spool->file) != bytes->length)
        note_failure(spool);
    spool->length += bytes->length;
    spool->unflushed = true;
    return start;
}

const char *spool_read(struct spool *spool, struct arena *arena, uint64_t start, size_t length)
{
    if (spool->unflushed && fflush(spool->file) != 0)
        note_failure(spool);
    spool->unflushed = false;
    char *bytes = arena_allocate(arena, length);
    errno = 0;
    if (!spool->error && pread(fileno(spool->file), bytes, length, (off_t)start) != (ssize_t)length)
        note_failure(spool);
    return spool->error ? NULL : bytes;
}
