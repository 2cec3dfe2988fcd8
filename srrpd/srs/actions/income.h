/* The two queries of deferred income. */
#ifndef ACTIONS_INCOME_H
#define ACTIONS_INCOME_H

#include "common/registry/operations/bill_search.h"
#include "srrpd/srs/action.h"

struct income_month {
    int64_t year, month;
};

struct income_state {
    bool started;
    struct income_month base, income;
    int64_t income_start; /* the first day of that month */
    struct bill_search search;
    int64_t sum, count; /* of the shares so far, in the ledger that is being read */
};

action_work income_query_detail, income_query_summary;

#endif
