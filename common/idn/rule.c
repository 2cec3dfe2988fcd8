/*
 * A rule is a regular expression. It is run on all places of the label at once: from the set of
 * places at which a match may start to the set at which it may end. So nothing is tried twice.
 */
#include "common/idn/rule.h"

#include "common/idn/property.h"

struct match {
    struct idn_matcher *matcher;
    const struct idn_table *table;
    const struct idn_label *label;
    size_t anchor_place, anchor_length;
};

bool idn_matcher_spend(struct idn_matcher *matcher, size_t steps)
{
    matcher->steps += steps;
    return matcher->steps <= IDN_STEP_LIMIT;
}

static bool is_in_set(struct idn_numbers bounds, uint32_t point)
{
    size_t low = 0, high = bounds.count / 2;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (point > bounds.items[2 * middle + 1])
            low = middle + 1;
        else if (point < bounds.items[2 * middle])
            high = middle;
        else
            return true;
    }
    return false;
}

static bool is_at(const struct match *match, const struct idn_node *node, size_t place)
{
    if (node->kind == IDN_LITERAL)
        return idn_table_list_is_at(match->table, node->operand, match->label, place);
    uint32_t point = match->label->points[place];
    if (node->kind == IDN_SET)
        return is_in_set(idn_table_list(match->table, node->operand), point);
    return idn_property_has(match->table, node, point);
}

/* Those of the places at which the literal, the set or the property is found. */
static idn_places find(const struct match *match, const struct idn_node *node, idn_places places)
{
    idn_places found = 0;
    idn_matcher_spend(match->matcher, match->label->length);
    for (size_t place = 0; place < match->label->length; place++)
        if ((places & IDN_PLACE(place)) && is_at(match, node, place))
            found |= IDN_PLACE(place);
    return found;
}

static idn_places advance(const struct match *match, idn_node_id id, idn_places places);

static idn_places advance_in_order(const struct match *match, idn_list list, idn_places places)
{
    struct idn_numbers rules = idn_table_list(match->table, list);
    for (size_t i = 0; i < rules.count && places; i++)
        places = advance(match, rules.items[i], places);
    return places;
}

/* A choice, or a set operation of two or more classes. */
static idn_places combine(const struct match *match, const struct idn_node *node, idn_places places)
{
    struct idn_numbers rules = idn_table_list(match->table, node->operand);
    idn_places ends = advance(match, rules.items[0], places);
    for (size_t i = 1; i < rules.count; i++) {
        idn_places more = advance(match, rules.items[i], places);
        if (node->kind == IDN_INTERSECTION)
            ends &= more;
        else if (node->kind == IDN_DIFFERENCE)
            ends &= ~more;
        else if (node->kind == IDN_SYMMETRIC_DIFFERENCE)
            ends ^= more;
        else
            ends |= more;
    }
    return ends;
}

static idn_places repeat(const struct match *match, const struct idn_node *node, idn_places places)
{
    for (size_t count = 0; count < node->least && places; count++)
        places = advance(match, node->operand, places);
    idn_places ends = places;
    for (size_t count = node->least; count < node->most && places; count++) {
        places = advance(match, node->operand, places) & ~ends;
        ends |= places;
    }
    return ends;
}

static idn_places advance(const struct match *match, idn_node_id id, idn_places places)
{
    const struct idn_node *node = &match->table->nodes[id];
    idn_places end = IDN_PLACE(match->label->length), after_any = (places & (end - 1)) << 1;
    if (!idn_matcher_spend(match->matcher, 1))
        return 0;
    switch (node->kind) {
    case IDN_START:
        return places & IDN_PLACE(0);
    case IDN_END:
        return places & end;
    case IDN_ANCHOR:
        return (places & IDN_PLACE(match->anchor_place)) << match->anchor_length;
    case IDN_LITERAL:
        return find(match, node, places) << idn_table_list(match->table, node->operand).count;
    case IDN_IN_ORDER:
        return advance_in_order(match, node->operand, places);
    case IDN_REPEAT:
        return repeat(match, node, places);
    case IDN_ANY:
        return after_any;
    case IDN_SET:
    case IDN_PROPERTY:
        return find(match, node, places) << 1;
    case IDN_COMPLEMENT:
        return after_any & ~advance_in_order(match, node->operand, places);
    default:
        return combine(match, node, places);
    }
}

bool idn_condition_holds(struct idn_matcher *matcher, idn_node_id condition,
                         const struct idn_label *label, size_t place, size_t length)
{
    if (condition == IDN_ALWAYS)
        return true;
    const struct idn_node *node = &matcher->table->nodes[condition];
    struct match match = {matcher, matcher->table, label, place, length};
    idn_places end = IDN_PLACE(label->length);
    bool matches = advance(&match, node->operand, end | (end - 1)) != 0;
    return matches == (node->kind == IDN_WHEN);
}
