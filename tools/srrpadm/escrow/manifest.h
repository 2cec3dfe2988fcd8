/*
 * A manifest lists each object of a zone's latest deposit with a digest of its element, and with
 * the number of the deposit at which that last changed. A deleted object stays listed for as long
 * as a deposit that had it is known.
 *
 * A differential deposit has the objects whose elements have changed since an earlier deposit. So
 * it does not matter why they changed, or whether an event tells of it.
 */
#ifndef ESCROW_MANIFEST_H
#define ESCROW_MANIFEST_H

#include "common/registry/schema/deposit_table.h"
#include "tools/srrpadm/escrow/walk.h"
#include "tools/srrpadm/shared/admin.h"

struct manifest_entry {
    enum escrow_kind kind;
    const char *key;
    const char *digest;     /* NULL if the object has been deleted */
    int64_t first, changed; /* the numbers of deposits */
};

/* Reads the latest deposit's manifest and writes the new one's, each a page at a time. */
struct manifest {
    /* The caller sets these, and zeroes the rest. */
    struct admin *admin;
    const struct deposit_record *latest; /* NULL if the zone has had none */
    struct deposit_record *deposit;      /* the new one, whose `pages` are counted here */
    int64_t since;                       /* the number of a deposit; 0 for a full one */
    int64_t oldest;                      /* the number of the oldest deposit that stays known */
    /* Called for each object that has been deleted since. Returns whether to go on. */
    bool (*on_deletion)(enum escrow_kind kind, const char *key, void *argument);
    void *argument;

    struct arena read_arena, write_arena;
    int64_t pages_read;
    struct manifest_entry *entries; /* of the page that was read last */
    size_t entry_count, next_entry;
    struct list lines; /* of the page that is being written */
};

/*
 * The functions that return false have said why. They run their own short transactions on the live
 * store, and may be called during one on a snapshot.
 */

/* Takes the objects in the walk's order. Sets `wanted` if the deposit is to have this one. */
bool manifest_add(struct manifest *manifest, struct escrow_object object, bool *wanted);

/* Follows the last object. */
bool manifest_finish(struct manifest *manifest);

void manifest_free(struct manifest *manifest);

/* Removes the pages of a deposit that was not made. */
void manifest_discard(struct admin *admin, const struct deposit_record *deposit);

/* Removes the pages of the deposits before this one, and any that a killed run has left. */
bool manifest_remove_replaced(struct admin *admin, const struct deposit_record *deposit);

#endif
