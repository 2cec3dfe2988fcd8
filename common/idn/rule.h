/* Matches a table's rules against a label, in bounded time. */
#ifndef IDN_RULE_H
#define IDN_RULE_H

#include "common/idn/table.h"

/* What one judgement or search may take. A step is a few nanoseconds. */
#define IDN_STEP_LIMIT 10000000

/* Start with `{.table = table}`. */
struct idn_matcher {
    const struct idn_table *table;
    size_t steps;
};

/* Counts steps. Returns false once they are past the limit; no answer can be trusted after that. */
bool idn_matcher_spend(struct idn_matcher *matcher, size_t steps);

/* Returns whether the condition holds, with the `length` code points at `place` as the anchor. */
bool idn_condition_holds(struct idn_matcher *matcher, idn_node_id condition,
                         const struct idn_label *label, size_t place, size_t length);

#endif
