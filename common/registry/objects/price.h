/* Which price a zone has at a time, and what a name costs. */
#ifndef OBJECTS_PRICE_H
#define OBJECTS_PRICE_H

#include "common/registry/schema/price_table.h"

/* NULL if the zone's section has a price, or if no dated one has begun by that time. */
const struct price *price_dated(struct call *call, const struct config_zone *zone, int64_t time);

/* The price of a year: the zone's own if its section has one, or else the dated one, or else 0. */
int64_t price_of_year(struct call *call, const struct config_zone *zone, int64_t time);

struct name_price {
    int64_t year, restore;
};

/* What every charge and every quote for the name starts from now. Refuses one outside the zones. */
bool price_of_name(struct call *call, const char *name, struct name_price *price);

#endif
