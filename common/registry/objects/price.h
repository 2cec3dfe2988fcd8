/* Which prices a zone has at a time, and what a name costs. */
#ifndef OBJECTS_PRICE_H
#define OBJECTS_PRICE_H

#include "common/registry/schema/price_table.h"

/* NULL if the zone's section has a price, or if no dated one has begun by that time. */
const struct price *price_dated(struct call *call, const struct config_zone *zone, int64_t time);

/* The price of a year: the zone's own if its section has one, or else the dated one, or else 0. */
int64_t price_of_year(struct call *call, const struct config_zone *zone, int64_t time);

/* Both arrays are by enum price_kind. */
struct prices {
    int64_t amounts[PRICE_KINDS];
    bool is_own[PRICE_KINDS]; /* the name's own price, and not its zone's */
};

/* What holds for a name of the zone that has no prices of its own. */
struct prices price_of_zone(struct call *call, const struct config_zone *zone, int64_t time);

/* The record of the name's own prices, or NULL. A registry that has never had any reads nothing. */
struct name_price *price_load_own(struct call *call, const char *name);

/* What every charge and every quote for the name starts from. Refuses one outside the zones. */
bool price_of_name(struct call *call, const char *name, int64_t time, struct prices *prices);

/* Returns whether any of the prices is the name's own. */
bool price_any_is_own(const struct prices *prices);

#endif
