#include "common/idn/fit.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/idn/rule.h"

#define TYPE_SHOWN 60

struct judgement {
    struct arena *arena;
    struct idn_matcher matcher;
    const struct idn_table *table;
    const struct idn_label *label;
    struct idn_fit fit;
    /* The types of the mappings that map parts of the label to themselves. */
    const char *types[IDN_LABEL_LIMIT];
    size_t type_count;
    bool has_unmapped_part;
};

static bool holds(struct judgement *judgement, idn_node_id condition, size_t place, size_t length)
{
    return idn_condition_holds(&judgement->matcher, condition, judgement->label, place, length);
}

static const char *rule_name(const struct idn_table *table, idn_node_id condition)
{
    return table->strings + table->nodes[condition].name;
}

static void note_fault(struct judgement *judgement, size_t place, idn_node_id broken)
{
    uint32_t point = judgement->label->points[place];
    if (!broken && judgement->fit.missing++ == 0)
        judgement->fit.fault = arena_format(judgement->arena, "lacks U+%04X", point);
    if (!judgement->fit.fault)
        judgement->fit.fault =
            arena_format(judgement->arena, "forbids U+%04X as character %zu, by its rule %s", point,
                         place + 1, rule_name(judgement->table, broken));
}

/* The length of the longest sequence or the code point that the table allows here; or 0. */
static size_t take_part(struct judgement *judgement, size_t place)
{
    const struct idn_table *table = judgement->table;
    uint32_t point = judgement->label->points[place];
    struct idn_rows rows = idn_table_find_sequences(table, point);
    idn_node_id broken = IDN_ALWAYS;
    for (size_t i = rows.start; i < rows.end && idn_matcher_spend(&judgement->matcher, 1); i++) {
        const struct idn_sequence *sequence = &table->sequences[i];
        size_t length = idn_table_list(table, sequence->points).count;
        if (!idn_table_list_is_at(table, sequence->points, judgement->label, place))
            continue;
        if (holds(judgement, sequence->condition, place, length))
            return length;
        broken = sequence->condition;
    }
    const struct idn_range *range = idn_table_find_range(table, point);
    if (range && holds(judgement, range->condition, place, 1))
        return 1;
    note_fault(judgement, place, range ? range->condition : broken);
    return 0;
}

/* Notes the type with which these code points map to themselves. Returns whether they do. */
static bool note_type(struct judgement *judgement, size_t place, size_t length)
{
    const struct idn_table *table = judgement->table;
    struct idn_rows rows = idn_table_find_mappings(table, judgement->label->points[place]);
    for (size_t i = rows.start; i < rows.end && idn_matcher_spend(&judgement->matcher, 1); i++) {
        const struct idn_mapping *mapping = &table->mappings[i];
        if (mapping->from != mapping->to || idn_table_list(table, mapping->from).count != length ||
            !idn_table_list_is_at(table, mapping->from, judgement->label, place) ||
            !holds(judgement, mapping->condition, place, length))
            continue;
        if (mapping->type)
            judgement->types[judgement->type_count++] = table->strings + mapping->type;
        return true;
    }
    return false;
}

/* A sequence that does not map to itself has the types of its code points. */
static void note_types(struct judgement *judgement, size_t place, size_t length)
{
    if (length > 1 && note_type(judgement, place, length))
        return;
    for (size_t i = 0; i < length; i++)
        if (!note_type(judgement, place + i, 1))
            judgement->has_unmapped_part = true;
}

static bool lists_type(struct judgement *judgement, idn_list list, const char *type)
{
    struct idn_numbers types = idn_table_list(judgement->table, list);
    for (size_t i = 0; i < types.count && idn_matcher_spend(&judgement->matcher, 1); i++)
        if (text_equal(judgement->table->strings + types.items[i], type))
            return true;
    return false;
}

/* One of the label's types by which the action's trigger is met; or NULL. */
static const char *triggering_type(struct judgement *judgement, const struct idn_action *action)
{
    const char *found = NULL;
    if (action->trigger == IDN_ONLY_VARIANTS && judgement->has_unmapped_part)
        return NULL;
    for (size_t i = 0; i < judgement->type_count; i++) {
        if (lists_type(judgement, action->types, judgement->types[i]))
            found = judgement->types[i];
        else if (action->trigger != IDN_ANY_VARIANT)
            return NULL;
    }
    return found;
}

static const char *describe(const struct judgement *judgement, const struct idn_action *action,
                            const char *type)
{
    struct buffer words = {.arena = judgement->arena};
    buffer_join(&words, "makes it ", idn_disposition_words[action->disposition]);
    if (action->condition != IDN_ALWAYS)
        buffer_join(&words, ", by its rule ", rule_name(judgement->table, action->condition));
    else if (type)
        buffer_join(&words, ", by its variant type ",
                    unicode_cut(judgement->arena, type, TYPE_SHOWN));
    return words.data;
}

/* Why the first action that applies refuses the label; or NULL. */
static const char *apply_actions(struct judgement *judgement)
{
    for (size_t i = 0; i < judgement->table->action_count; i++) {
        const struct idn_action *action = &judgement->table->actions[i];
        const char *type = action->trigger ? triggering_type(judgement, action) : NULL;
        if ((type || !action->trigger) && holds(judgement, action->condition, 0, 0))
            return action->disposition <= IDN_BLOCKED ? describe(judgement, action, type) : NULL;
    }
    return NULL;
}

struct idn_fit idn_fit(struct arena *arena, const struct idn_table *table,
                       const struct idn_label *label)
{
    struct judgement judgement = {arena, {.table = table}, table, label, .type_count = 0};
    for (size_t place = 0; place < label->length;) {
        size_t length = take_part(&judgement, place);
        note_types(&judgement, place, length);
        place += length ? length : 1;
    }
    if (!judgement.fit.fault)
        judgement.fit.fault = apply_actions(&judgement);
    if (!idn_matcher_spend(&judgement.matcher, 0))
        judgement.fit.fault = "has rules that take too long on it";
    return judgement.fit;
}
