/* Corrects a registrar's account by some months of one domain. */
#ifndef OPERATIONS_ADJUSTMENT_H
#define OPERATIONS_ADJUSTMENT_H

#include "common/registry/objects/bill_line.h"

struct adjustment {
    int64_t registrar_number;
    const char *domain; /* it must be registered, or have been */
    int64_t months;
    bool credit;
    int64_t date, period_start, period_end;
};

/*
 * Books the months at the price that the domain's zone had on the date, even past the credit limit.
 * The domain does not change. The call's audit_text is the reason, and is required.
 */
bool adjustment_book(struct call *call, const struct adjustment *adjustment,
                     struct bill_line *line);

#endif
