/*
 * A temporary file that is written once and then read once. It has no name, and is encrypted with a
 * key that only this process has, so no personal data stays on the disk.
 */
#ifndef ESCROW_SEALED_FILE_H
#define ESCROW_SEALED_FILE_H

#include "common/base/arena.h"

struct sealed_file;

/* Makes the file in `folder`. NULL, after saying why, if it cannot. */
struct sealed_file *sealed_file_open(struct arena *arena, const char *folder);

/* `sealed` may be NULL. */
void sealed_file_close(struct sealed_file *sealed);

/* The functions that return false have said why. */
bool sealed_file_add(struct sealed_file *sealed, const char *bytes, size_t length);

/* The bytes that have been added. */
int64_t sealed_file_size(const struct sealed_file *sealed);

/* Ends the writing. */
bool sealed_file_rewind(struct sealed_file *sealed);

/* Reads up to `room` bytes. `length` is 0 only at the end. */
bool sealed_file_read(struct sealed_file *sealed, char *out, size_t room, size_t *length);

#endif
