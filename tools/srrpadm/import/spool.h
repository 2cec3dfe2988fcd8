/* A temporary file of packed objects. */
#ifndef IMPORT_SPOOL_H
#define IMPORT_SPOOL_H

#include "common/base/buffer.h"

#include <stdio.h>

struct spool {
    FILE *file;
    uint64_t length;
    bool unflushed;
    int error; /* the errno of the first failure, or 0 */
};

bool spool_open(struct spool *spool);
void spool_close(struct spool *spool);

/* Returns where the bytes start. */
uint64_t spool_write(struct spool *spool, const struct buffer *bytes);

/* NULL after any failure. */
const char *spool_read(struct spool *spool, struct arena *arena, uint64_t start, size_t length);

#endif
