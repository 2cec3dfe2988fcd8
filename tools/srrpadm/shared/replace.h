/* Writing a file so that it appears whole and on disk, or not at all. */
#ifndef SHARED_REPLACE_H
#define SHARED_REPLACE_H

#include "common/base/arena.h"

#include <stdio.h>
#include <sys/types.h>

struct replacement {
    const char *path, *temporary;
    FILE *file;
};

/*
 * Opens PATH.srrpadm-new, waiting for any other process that is replacing the same file. The new
 * file takes the mode and owner of the one that it replaces, or else `mode`. Failures are reported.
 */
bool replace_begin(struct arena *arena, struct replacement *replacement, const char *path,
                   mode_t mode);

/* Puts the new file in place if `keep`, or else removes it. Returns whether it is in place. */
bool replace_end(struct arena *arena, struct replacement *replacement, bool keep);

#endif
