#include "tools/srrpadm/table_file/source.h"

#include "common/base/file.h"
#include "common/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define HEAD_SIZE (256 * BYTE_SOURCE_BLOCK)

bool byte_source_open(struct byte_source *source, const char *path)
{
    struct stat status;
    *source = (struct byte_source){.overflow = -1};
    if (text_equal(path, "-"))
        source->descriptor = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    else
        source->descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (source->descriptor < 0 || fstat(source->descriptor, &status) != 0)
        return false;
    source->is_pipe = !S_ISREG(status.st_mode);
    if (source->is_pipe) {
        source->head = malloc(HEAD_SIZE);
        return source->head;
    }
    source->start = lseek(source->descriptor, 0, SEEK_CUR);
    source->size = (size_t)status.st_size;
    return source->start >= 0;
}

void byte_source_close(struct byte_source *source)
{
    if (source->descriptor >= 0)
        close(source->descriptor);
    if (source->overflow >= 0)
        close(source->overflow);
    free(source->head);
}

/* Reads at `offset`, or what comes next if that is negative. */
static ssize_t read_block(int descriptor, off_t offset, char *block)
{
    size_t done = 0;
    while (done < BYTE_SOURCE_BLOCK) {
        size_t wanted = BYTE_SOURCE_BLOCK - done;
        ssize_t got = offset < 0 ? read(descriptor, block + done, wanted)
                                 : pread(descriptor, block + done, wanted, offset + (off_t)done);
        if (got == 0)
            break;
        if (got > 0)
            done += (size_t)got;
        else if (errno != EINTR)
            return -1;
    }
    return (ssize_t)done;
}

static bool keep(struct byte_source *source, const char *block, size_t length)
{
    if (source->size < HEAD_SIZE) {
        memcpy(source->head + source->size, block, length);
        return true;
    }
    if (source->overflow < 0)
        source->overflow = file_open_temporary(file_temporary_folder());
    return source->overflow >= 0 && file_write_all(source->overflow, block, length);
}

static ssize_t read_kept(const struct byte_source *source, size_t offset, char *block)
{
    if (offset >= HEAD_SIZE)
        return read_block(source->overflow, (off_t)(offset - HEAD_SIZE), block);
    size_t left = source->size - offset;
    size_t length = left < BYTE_SOURCE_BLOCK ? left : BYTE_SOURCE_BLOCK;
    memcpy(block, source->head + offset, length);
    return (ssize_t)length;
}

ssize_t byte_source_read(struct byte_source *source, size_t number, char *block)
{
    size_t offset = number * BYTE_SOURCE_BLOCK;
    if (!source->is_pipe)
        return read_block(source->descriptor, source->start + (off_t)offset, block);
    if (offset < source->size)
        return read_kept(source, offset, block);
    if (source->has_ended)
        return 0;
    ssize_t length = read_block(source->descriptor, -1, block);
    if (length < 0 || !keep(source, block, (size_t)length))
        return -1;
    source->size += (size_t)length;
    source->has_ended = (size_t)length < BYTE_SOURCE_BLOCK;
    return length;
}
