/* One page of what belongs to the registrar that asks. */
#ifndef OPERATIONS_LISTING_H
#define OPERATIONS_LISTING_H

#include "common/registry/call/call.h"

enum listing_kind {
    LISTING_DOMAINS,
    LISTING_CLUSTERS,
    LISTING_CONTACTS,
    LISTING_MESSAGES,
};

struct listing_item {
    const char *id; /* a domain's name, a contact's id, or the number of a cluster or a message */

    /* Of a message. */
    int64_t time;
    const char *name, *text;
};

struct listing {
    struct listing_item *items;
    size_t count;
    bool more;
};

/*
 * The id of an item as listing_read takes it; or NULL, having refused the call. It needs no store.
 */
const char *listing_parse_id(struct call *call, enum listing_kind kind, const char *what,
                             const char *text);

/* Up to `limit` items, from just past the one with the id `after`, which may be NULL. */
struct listing listing_read(struct call *call, enum listing_kind kind, const char *after,
                            size_t limit);

#endif
