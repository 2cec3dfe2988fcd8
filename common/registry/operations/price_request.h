/* Setting the dated prices, and looking prices up. */
#ifndef OPERATIONS_PRICE_REQUEST_H
#define OPERATIONS_PRICE_REQUEST_H

#include "common/registry/call/call.h"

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
    int64_t year_price;
};

struct zone_prices {
    struct zone_price *items;
    size_t count;
};

/* What a year costs now in each zone. The result does not depend on the configuration's memory. */
struct zone_prices price_request_quote(struct call *call);

#endif
