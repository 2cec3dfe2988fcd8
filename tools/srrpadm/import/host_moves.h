/*
 * A later deposit may tell of a host by its ROID alone: it deletes that ROID, or gives it again
 * under a new name. This finds the names, in earlier files and in the store.
 */
#ifndef IMPORT_HOST_MOVES_H
#define IMPORT_HOST_MOVES_H

#include "common/base/hash_map.h"
#include "tools/srrpadm/import/stage.h"
#include "tools/srrpadm/shared/admin.h"

struct host_rename {
    const char *from, *to;
    size_t file;     /* that has the new name */
    int64_t earlier; /* the place, from 1, of another rename from the same name; or 0 */
    bool in_store;   /* it is a step to take in the store, and not what a file says */
};

/* Start with a zeroed struct. */
struct host_moves {
    struct host_rename
        *renames; /* those that are in_store are in the order in which to make them */
    size_t count;
    /* Each number is a place in `renames`, from 1. */
    struct hash_map by_old_name;          /* of what the files say */
    struct hash_map vacated, by_new_name; /* of the steps in the store */
};

/* Adds a deletion to the stage for each name that is gone. Call it before stage_settle. */
bool host_moves_find(struct host_moves *moves, struct admin *admin, struct import_stage *stage);
void host_moves_free(struct host_moves *moves);

/* The last name of the host that has this name in that file. */
const char *host_moves_follow(const struct host_moves *moves, const struct import_stage *stage,
                              const char *name, size_t file);

/* Each returns whether a host of the store is to be renamed from, or to, this name. */
bool host_moves_vacate(const struct host_moves *moves, const char *name);
bool host_moves_occupy(const struct host_moves *moves, const char *name);

#endif
