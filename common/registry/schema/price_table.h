/* The record of a dated price. Its key is the time from which it holds. */
#ifndef SCHEMA_PRICE_TABLE_H
#define SCHEMA_PRICE_TABLE_H

#include "common/registry/schema/author.h"

struct price {
    struct record record;
    int64_t effective, month_price;
    struct author author;
};

extern const struct table price_table;

#endif
