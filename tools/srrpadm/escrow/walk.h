/* Finds the objects that belong in a zone's deposit. */
#ifndef ESCROW_WALK_H
#define ESCROW_WALK_H

#include "tools/srrpadm/escrow/elements.h"

struct escrow_object {
    enum escrow_kind kind;
    const char *key;          /* one word */
    const struct buffer *xml; /* its element, and a line end */
};

/* If it cannot go on, it refuses the call. */
typedef void escrow_visitor(struct call *call, struct escrow_object object, void *argument);

/*
 * Visits, by kind and then by key:
 *
 * - the zone's domains;
 * - the hosts and contacts that those use, and the hosts within the zone;
 * - the contacts, and the hosts outside all zones, that no domain of any zone uses;
 * - every registrar;
 * - the zone's blocked names that are not registered;
 * - its IDN tables.
 *
 * Its memory grows only by a number for each domain's cluster, and by the blocked names.
 */
void escrow_walk(struct call *call, const struct config_zone *zone, escrow_visitor *visit,
                 void *argument);

#endif
