/* The dump's text format, which docs/storage.md specifies. */
#ifndef BACKUP_DUMP_TEXT_H
#define BACKUP_DUMP_TEXT_H

#include "common/registry/schema/tables.h"

#include <stdio.h>

#define DUMP_SUM_DIGITS 16

/* Start with `{.file = file}`. */
struct dump_stream {
    FILE *file;
    char sum[DUMP_SUM_DIGITS + 1]; /* of all that has passed */
    size_t line;
    int64_t format; /* when reading: the dump's, from its first line */
    bool edited;    /* when reading: do not compare the sums */
};

struct dump_item {
    const struct table *table; /* NULL at the end of the dump */
    void *record;
    size_t line;
    int64_t last_cluster; /* at the end */
};

void dump_write_start(struct dump_stream *stream);
void dump_write_record(struct dump_stream *stream, struct arena *arena, const struct table *table,
                       const void *record);
void dump_write_end(struct dump_stream *stream, struct arena *arena, int64_t last_cluster);

/* Reads the next item. Returns NULL, or what is wrong and on which line. */
const char *dump_read(struct dump_stream *stream, struct arena *arena, struct dump_item *item);

#endif
