/* A block list as a file: one name a line, with comments; or a table with a heading. */
#ifndef IMPORT_BLOCK_FILE_H
#define IMPORT_BLOCK_FILE_H

#include "common/base/list.h"

struct block_file {
    struct list names;
    struct list warnings; /* each starts with a line's number and a colon */
};

/* "-" is standard input. Returns NULL, or what is wrong, with the path and any line. */
const char *block_file_read(struct arena *arena, const char *path, struct block_file *file);

/* The stored form of one entry, or NULL with a sentence in `fault`. */
const char *block_file_parse_name(struct arena *arena, const char *text, const char **fault);

#endif
