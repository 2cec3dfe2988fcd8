/* The bytes of a file, which can be read again from the start even if it is a pipe. */
#ifndef TABLE_FILE_SOURCE_H
#define TABLE_FILE_SOURCE_H

#include "common/base/common.h"

#include <sys/types.h>

struct byte_source {
    int descriptor;
    bool is_pipe, has_ended;
    size_t size;  /* of a regular file; or how much a pipe has given so far */
    off_t start;  /* of a regular file: standard input may have been read in part */
    char *head;   /* the first bytes of a pipe, so that a short one needs no temporary file */
    int overflow; /* a temporary file with the rest of them; or -1 */
};

/* "-" is standard input. Returns false with the cause in errno. It must be closed either way. */
bool byte_source_open(struct byte_source *source, const char *path);
void byte_source_close(struct byte_source *source);

/* Bytes are read in blocks of this size. */
#define BYTE_SOURCE_BLOCK ((size_t)16384)

/*
 * Reads a block that has been read before, or the next one. Returns its length, which is short only
 * at the end of the file; or -1 with the cause in errno.
 */
ssize_t byte_source_read(struct byte_source *source, size_t number, char *block);

#endif
