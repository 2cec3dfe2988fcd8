/* Puts the deposits of one zone in order, and checks that each follows the one before. */
#ifndef DEPOSIT_CHAIN_H
#define DEPOSIT_CHAIN_H

#include "common/registry/schema/imported_deposit_table.h"
#include "tools/srrpadm/import/deposit/file.h"

struct deposit_chain {
    const char *zone;
    struct deposit_file *files;
    size_t count;
    const struct imported_deposit *earlier; /* the last that was imported before; or NULL */

    /* Set by deposit_chain_order. */
    size_t done;                  /* so many of the first files have been imported already */
    struct imported_deposit last; /* what the zone has once all are */
};

/*
 * Returns false, with a fault, for a gap or a fork. With `again`, deposits are taken although they,
 * or later ones, have been imported before.
 */
bool deposit_chain_order(struct arena *arena, struct deposit_chain *chain, bool again,
                         struct findings *findings);

#endif
