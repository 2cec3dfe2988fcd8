/* If standard error is a terminal, a line there shows how far a long job is. */
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

#include "common/base/common.h"

/* Starts counting anew. `doing` must last until the next call. */
void progress_start(const char *doing);

/* The same for a job of a known size, of which a bar shows the share that is done. */
void progress_start_bar(const char *doing, size_t total);

void progress_count(size_t more);

/* Takes the line away, so that other output can follow. It comes back with the next count. */
void progress_clear(void);

#endif
