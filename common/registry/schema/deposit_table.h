/* What the store keeps of the escrow deposits that were made, for the differential ones to come. */
#ifndef SCHEMA_DEPOSIT_TABLE_H
#define SCHEMA_DEPOSIT_TABLE_H

#include "common/registry/schema/table.h"

struct deposit_record {
    struct record record;
    const char *zone; /* the root's name is "." here */
    int64_t number;   /* counts the zone's deposits from 1 */
    const char *id;
    const char *previous_id; /* NULL for a full deposit */
    int64_t watermark;
    const char *run; /* random, so that the pages of two runs at once stay apart */
    int64_t pages;   /* of its manifest, which only the zone's latest deposit still has */
};

/* A part of a manifest: the list of the zone's objects at a deposit, each with a digest. */
struct deposit_page {
    struct record record;
    const char *zone, *run; /* these three are the deposit's */
    int64_t number;
    int64_t page; /* from 1 */
    struct list objects;
};

extern const struct table deposit_table, deposit_page_table;

/* Oldest first. */
struct range deposits_of_zone(struct arena *arena, const char *zone);
struct range deposit_pages_of_zone(struct arena *arena, const char *zone);

const char *deposit_page_key(struct arena *arena, const struct deposit_record *deposit,
                             int64_t page);

/* Returns whether the key is that of a page which the deposit's own manifest has replaced. */
bool deposit_page_is_replaced(struct arena *arena, const char *key,
                              const struct deposit_record *deposit);

#endif
