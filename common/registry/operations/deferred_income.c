#include "common/registry/operations/deferred_income.h"

#include <stdlib.h>

struct bill_search deferred_income_search(int64_t base_month)
{
    return (struct bill_search){
        .filter.dates = {.given = true, .to = date_add_months(base_month, 1) - 1}};
}

/* Division rounds towards zero, so a refund's shares are exactly the opposite of its charge's. */
bool deferred_income_share(const struct bill_line *line, int64_t income_month, int64_t *share)
{
    int64_t months = line->months ? llabs(line->months) : 1;
    /* Counted from the first day of a month, whole months are calendar months. */
    int64_t place = -date_months_between(income_month, date_of(line->period_start));
    if (place < 0 || place >= months)
        return false;
    *share = line->amount / months;
    if (place == months - 1)
        *share += line->amount % months;
    return true;
}
