/* Which column of a price list holds what. */
#ifndef IMPORT_PRICE_COLUMNS_H
#define IMPORT_PRICE_COLUMNS_H

#include "common/registry/schema/price_table.h"
#include "tools/srrpadm/table_file/table_file.h"

/* The first fields are the prices, by enum price_kind. */
enum price_field {
    PRICE_FIELD_NAME = PRICE_KINDS,
    PRICE_FIELD_CURRENCY,
    PRICE_FIELD_STATE, /* of `price list`, whose rows for zones have no name */
    PRICE_FIELDS,
};

#define PRICE_NO_COLUMN SIZE_MAX

struct price_columns {
    size_t of[PRICE_FIELDS];
    struct list unread; /* the other headings */
};

/*
 * Finds the heading, or else takes the file for names in its first column and prices in its second.
 * `chosen` has the values of --column. Returns NULL, or what is wrong.
 */
const char *price_columns_find(struct arena *arena, struct table_file *file,
                               const struct list *chosen, const char *currency,
                               struct price_columns *columns);

#endif
