/*
 * In which calendar months the ledger's entries are earned. An entry is spread evenly over its
 * months, from the one in which its period starts, and the last takes the odd cents. A fee belongs
 * to the month of its date.
 */
#ifndef OPERATIONS_DEFERRED_INCOME_H
#define OPERATIONS_DEFERRED_INCOME_H

#include "common/registry/operations/bill_search.h"

/* A search for the entries up to the end of a month, which is given by its first day. */
struct bill_search deferred_income_search(int64_t base_month);

/* Returns whether the line has a share in the month whose first day is `income_month`. */
bool deferred_income_share(const struct bill_line *line, int64_t income_month, int64_t *share);

#endif
