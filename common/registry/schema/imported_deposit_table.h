/* The last escrow deposit that was imported for each zone, which a later one must follow. */
#ifndef SCHEMA_IMPORTED_DEPOSIT_TABLE_H
#define SCHEMA_IMPORTED_DEPOSIT_TABLE_H

#include "common/registry/schema/table.h"

struct imported_deposit {
    struct record record;
    const char *zone; /* the root's name is "." here */
    const char *id;
    int64_t watermark;
    const char *full_id; /* of the full deposit that it builds on, which may be itself */
};

/* The key is the zone. */
extern const struct table imported_deposit_table;

#endif
