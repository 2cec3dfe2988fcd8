/* The records of a dated price, and of the prices that one name has of its own. */
#ifndef SCHEMA_PRICE_TABLE_H
#define SCHEMA_PRICE_TABLE_H

#include "common/registry/schema/author.h"

/* Its key is the time from which it holds. */
struct price {
    struct record record;
    int64_t effective, month_price;
    struct author author;
};

/* The first three are for a year. A restore's is a fee, which buys no time. */
enum price_kind {
    PRICE_REGISTRATION,
    PRICE_RENEWAL,
    PRICE_TRANSFER,
    PRICE_RESTORE,
    PRICE_KINDS,
};

/* By enum price_kind. Ends with NULL. */
extern const char *const price_kind_words[];

/* Its key is the name, which need not be registered. */
struct name_price {
    struct record record;
    const char *name;
    const char *amounts[PRICE_KINDS]; /* as text, since 0.00 is a price; NULL for the zone's */
    struct author author;
};

extern const struct table price_table, name_price_table;

/* Reads an amount that a price may have: from 0.00 to SETTING_PRICE_MAXIMUM. */
bool price_parse(const char *text, int64_t *amount);
bool field_is_price(struct arena *arena, const char *text);

#endif
