/*
 * A temporary file that is written once and then read once. It has no name, and is encrypted with a
 * key that only this process has, so no personal data stays on the disk.
 */
#ifndef ESCROW_SPOOL_H
#define ESCROW_SPOOL_H

#include "common/base/arena.h"

struct spool;

/* Makes the file in `folder`. NULL, after saying why, if it cannot. */
struct spool *spool_open(struct arena *arena, const char *folder);

/* `spool` may be NULL. */
void spool_close(struct spool *spool);

/* The functions that return false have said why. */
bool spool_add(struct spool *spool, const char *bytes, size_t length);

/* The bytes that have been added. */
int64_t spool_size(const struct spool *spool);

/* Ends the writing. */
bool spool_rewind(struct spool *spool);

/* Reads up to `room` bytes. `length` is 0 only at the end. */
bool spool_read(struct spool *spool, char *out, size_t room, size_t *length);

#endif
