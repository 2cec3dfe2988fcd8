#include "common/idn/variant_pair.h"

struct comparison {
    struct idn_matcher *matcher;
    const struct idn_label *one, *other;
    /* For each place in `one`: the places in `other` up to which the two are variants. */
    idn_places reached[IDN_LABEL_LIMIT + 1];
};

static void follow_mappings(struct comparison *comparison, uint32_t first, size_t here,
                            size_t there)
{
    struct idn_matcher *matcher = comparison->matcher;
    const struct idn_table *table = matcher->table;
    struct idn_rows rows = idn_table_find_mappings(table, first);
    for (size_t i = rows.start; i < rows.end && idn_matcher_spend(matcher, 1); i++) {
        const struct idn_mapping *mapping = &table->mappings[i];
        size_t from = idn_table_list(table, mapping->from).count;
        size_t to = idn_table_list(table, mapping->to).count;
        if (!idn_table_list_is_at(table, mapping->from, comparison->one, here) ||
            !idn_table_list_is_at(table, mapping->to, comparison->other, there))
            continue;
        if (mapping->reversed
                ? idn_condition_holds(matcher, mapping->condition, comparison->other, there, to)
                : idn_condition_holds(matcher, mapping->condition, comparison->one, here, from))
            comparison->reached[here + from] |= IDN_PLACE(there + to);
    }
}

static void follow_all(struct comparison *comparison, size_t here, size_t there)
{
    const struct idn_label *one = comparison->one, *other = comparison->other;
    follow_mappings(comparison, 0, here, there);
    if (here == one->length)
        return;
    follow_mappings(comparison, one->points[here], here, there);
    if (there < other->length && one->points[here] == other->points[there])
        comparison->reached[here + 1] |= IDN_PLACE(there + 1);
}

bool idn_are_variants(struct idn_matcher *matcher, const struct idn_label *one,
                      const struct idn_label *other)
{
    struct comparison comparison = {matcher, one, other, {IDN_PLACE(0)}};
    for (size_t here = 0; here <= one->length; here++)
        for (size_t there = 0; comparison.reached[here] && there <= other->length; there++)
            if (comparison.reached[here] & IDN_PLACE(there))
                follow_all(&comparison, here, there);
    return comparison.reached[one->length] & IDN_PLACE(other->length);
}
