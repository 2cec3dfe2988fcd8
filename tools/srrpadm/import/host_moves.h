/*
 * A differential deposit may tell of a host by its ROID alone: it deletes that ROID, or gives it
 * again under a new name. This finds the names, in earlier files and in the store.
 */
#ifndef IMPORT_HOST_MOVES_H
#define IMPORT_HOST_MOVES_H

#include "common/base/hash_map.h"
#include "tools/srrpadm/import/stage.h"
#include "tools/srrpadm/shared/admin.h"

struct host_rename {
    const char *from, *to;
    size_t file; /* that has the new name */
    bool in_store;
};

/* Start with a zeroed struct. */
struct host_moves {
    struct host_rename *renames;
    size_t count;
    struct hash_map by_old_name; /* each number is a place in `renames`, from 1 */
};

/* Adds a deletion to the stage for each name that is gone. Call it before stage_settle. */
bool host_moves_find(struct host_moves *moves, struct admin *admin, struct import_stage *stage);

/* The last name of the host that has this name in that file. */
const char *host_moves_follow(const struct host_moves *moves, const char *name, size_t file);

#endif
