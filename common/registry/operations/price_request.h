/* Setting the dated prices and a name's own, and looking prices up. */
#ifndef OPERATIONS_PRICE_REQUEST_H
#define OPERATIONS_PRICE_REQUEST_H

#include "common/registry/objects/price.h"

/*
 * From `effective` on, a month costs this in every zone that has no price of its own. It replaces
 * a price with the same time. A time in the past is RESULT_BAD_DATE.
 */
bool price_request_set(struct call *call, int64_t effective, int64_t month_price);

struct price_view {
    int64_t effective, month_price;
};

struct price_list {
    struct price_view *items; /* the earliest first */
    size_t count;
    bool more; /* there are earlier ones */
};

/* The last `limit` of the dated prices. */
struct price_list price_request_list(struct call *call, size_t limit);

struct zone_price {
    const char *zone;
    struct prices prices;
};

struct zone_prices {
    struct zone_price *items;
    size_t count;
};

/* The prices that each zone has now. The result does not depend on the configuration's memory. */
struct zone_prices price_request_quote(struct call *call);

/* Refuses a name that cannot have prices: one that is not registered, and that no zone could take.
 */
bool price_request_check_name(struct call *call, const char *name);

/* The operator's word, in place of an amount, for the price of the name's zone. */
#define PRICE_STANDARD "standard"

/* Where none was given, a renewal costs what a registration does, and a transfer what a renewal
 * does. */
void price_request_complete(struct prices *prices, const bool given[PRICE_KINDS]);

enum price_change {
    PRICE_ADDED,
    PRICE_CHANGED,
    PRICE_UNCHANGED,
    PRICE_CHANGES,
};

/* What price_request_set_own would do. */
enum price_change price_request_compare(struct call *call, const char *name,
                                        const struct prices *prices);

/*
 * Replaces all of the name's own prices with those that `is_own` marks. If it marks none, the name
 * has its zone's again. A sponsor whose renewals will cost something else gets a message.
 */
bool price_request_set_own(struct call *call, const char *name, const struct prices *prices);

#endif
