#include "common/idn/lgr_rules.h"

#include "common/base/list.h"
#include "common/base/text.h"
#include "common/idn/lgr_class.h"

#include <string.h>

/* No label has room for more repeats, so a higher count means the same as this one. */
#define MANY (IDN_LABEL_LIMIT + 1)

static lgr_child_reader read_operator;

static bool is(const struct xml_element *element, const char *name)
{
    return element && text_equal(element->name, name);
}

/* "3", "3+" or "3:5". */
static bool parse_count(char *text, struct idn_node *repeat)
{
    int64_t least, most = INT64_MAX;
    char *mark = text + strspn(text, TEXT_DIGITS);
    bool open = text_equal(mark, "+");
    const char *last = *mark == ':' ? mark + 1 : text;
    if (open || *mark == ':')
        *mark = '\0';
    if (!text_parse_number(text, 0, INT32_MAX, &least) ||
        (!open && !text_parse_number(last, 1, INT32_MAX, &most)))
        return false;
    repeat->least = (uint16_t)(least < MANY ? least : MANY);
    repeat->most = (uint16_t)(most < MANY ? most : MANY);
    return least <= most;
}

static struct lgr_rule apply_count(struct lgr_reader *reader, const struct xml_element *element,
                                   struct lgr_rule rule)
{
    const char *count = xml_attribute(element, "count");
    struct idn_node node = {.kind = IDN_REPEAT, .operand = rule.node};
    if (!count || reader->builder->fault)
        return rule;
    if (!parse_count(arena_string(reader->builder->arena, count), &node))
        lgr_fail(reader, element, "has count=%s; expected one such as 2, 0+ or 1:3",
                 idn_builder_quote(reader->builder, count));
    /* RFC 7940 forbids it around <start> and <end> too, but ICANN's Arabic table has that. */
    if (rule.has_anchor)
        lgr_fail(reader, element, "cannot have a count, since it holds an <anchor>");
    struct lgr_rule repeat = lgr_add_leaf(reader, node);
    lgr_include(reader, element, &repeat, rule);
    return repeat;
}

/*
 * A look-around is matched like the rest of its rule. That is right only where it is beside the
 * anchor, with nothing further out, which is the one form that RFC 7940 defines.
 */
static bool has_look_around_form(const struct xml_element *rule)
{
    const struct xml_element *child = rule->first_child;
    if (!child->next && (is(child, "rule") || is(child, "choice")))
        return true;
    if (is(child, "look-behind"))
        child = child->next;
    if (!is(child, "anchor"))
        return false;
    child = child->next;
    return !child || (is(child, "look-ahead") && !child->next);
}

/* `attribute` is one more that the rule may have where it stands. */
static struct lgr_rule read_rule(struct lgr_reader *reader, const struct xml_element *element,
                                 const char *attribute)
{
    lgr_expect(reader, element, LGR_CHILDREN, attribute);
    struct lgr_rule rule = lgr_add_group(reader, element, IDN_IN_ORDER, read_operator);
    if (rule.has_look_around && !has_look_around_form(element))
        lgr_fail(reader, element,
                 "has a look-around, so it must be <look-behind>, <anchor> and <look-ahead>, in "
                 "that order and with nothing beside them");
    return rule;
}

static struct lgr_rule read_inner_rule(struct lgr_reader *reader, const struct xml_element *element)
{
    const char *reference = xml_attribute(element, "by-ref");
    if (!reference)
        return read_rule(reader, element, "count");
    lgr_expect(reader, element, LGR_EMPTY, "by-ref count");
    const struct lgr_definition *definition = lgr_require(reader, element, LGR_RULE, reference);
    return definition ? definition->rule : (struct lgr_rule){0};
}

static struct lgr_rule read_choice(struct lgr_reader *reader, const struct xml_element *element)
{
    if (lgr_expect(reader, element, LGR_CHILDREN, "count") && !element->first_child)
        lgr_fail(reader, element, "has nothing to choose from");
    return lgr_add_group(reader, element, IDN_CHOICE, read_operator);
}

static struct lgr_rule read_look_around(struct lgr_reader *reader,
                                        const struct xml_element *element)
{
    lgr_expect(reader, element, LGR_CHILDREN, "");
    struct lgr_rule rule = lgr_add_group(reader, element, IDN_IN_ORDER, read_operator);
    if (rule.has_anchor || rule.has_look_around)
        lgr_fail(reader, element, "cannot hold an <anchor> or another look-around");
    rule.has_look_around = true;
    return rule;
}

static struct lgr_rule read_literal(struct lgr_reader *reader, const struct xml_element *element)
{
    struct idn_label points;
    if (!lgr_expect(reader, element, LGR_EMPTY, "cp count") ||
        !lgr_read_points(reader, element, "cp", &points))
        return (struct lgr_rule){0};
    if (points.length == 0)
        lgr_fail(reader, element, "has no code point");
    idn_list list = idn_builder_add_list(reader->builder, points.points, points.length);
    return lgr_add_leaf(reader, (struct idn_node){.kind = IDN_LITERAL, .operand = list});
}

static struct lgr_rule read_empty(struct lgr_reader *reader, const struct xml_element *element,
                                  enum idn_node_kind kind)
{
    lgr_expect(reader, element, LGR_EMPTY, kind == IDN_ANY ? "count" : "");
    struct lgr_rule rule = lgr_add_leaf(reader, (struct idn_node){.kind = kind});
    rule.has_anchor = kind == IDN_ANCHOR;
    return rule;
}

static struct lgr_rule read_uncounted(struct lgr_reader *reader, const struct xml_element *element,
                                      const char *parent)
{
    if (lgr_is_class(element))
        return lgr_read_class(reader, element, "count");
    if (is(element, "rule"))
        return read_inner_rule(reader, element);
    if (is(element, "choice"))
        return read_choice(reader, element);
    if (is(element, "char"))
        return read_literal(reader, element);
    if (is(element, "any"))
        return read_empty(reader, element, IDN_ANY);
    if (is(element, "start"))
        return read_empty(reader, element, IDN_START);
    if (is(element, "end"))
        return read_empty(reader, element, IDN_END);
    if (is(element, "anchor"))
        return read_empty(reader, element, IDN_ANCHOR);
    if ((is(element, "look-behind") || is(element, "look-ahead")) && text_equal(parent, "rule"))
        return read_look_around(reader, element);
    lgr_fail_as_misplaced(reader, element, parent);
    return (struct lgr_rule){0};
}

static struct lgr_rule read_operator(struct lgr_reader *reader, const struct xml_element *element,
                                     const char *parent)
{
    return apply_count(reader, element, read_uncounted(reader, element, parent));
}

static void define_rule(struct lgr_reader *reader, const struct xml_element *element)
{
    struct idn_builder *builder = reader->builder;
    struct lgr_definition definition = {LGR_RULE, xml_attribute(element, "name"),
                                        .rule = read_rule(reader, element, "name")};
    struct idn_node condition = {.kind = IDN_WHEN, .operand = definition.rule.node};
    condition.name = definition.name ? idn_builder_add_string(builder, definition.name) : 0;
    definition.when = idn_builder_add_node(builder, condition);
    condition.kind = IDN_NOT_WHEN;
    definition.not_when = idn_builder_add_node(builder, condition);
    lgr_define(reader, element, definition);
}

static idn_node_id read_condition(struct lgr_reader *reader, const struct xml_element *element,
                                  const char *positive, const char *negative)
{
    const char *required = xml_attribute(element, positive);
    const char *forbidden = xml_attribute(element, negative);
    if (!required && !forbidden)
        return IDN_ALWAYS;
    if (required && forbidden)
        lgr_fail(reader, element, "cannot have both %s and %s", positive, negative);
    const struct lgr_definition *definition =
        lgr_require(reader, element, LGR_RULE, required ? required : forbidden);
    if (!definition)
        return IDN_ALWAYS;
    if (definition->rule.has_anchor && is(element, "action"))
        lgr_fail(reader, element, "cannot use a rule that has an <anchor>");
    return required ? definition->when : definition->not_when;
}

idn_node_id lgr_read_context(struct lgr_reader *reader, const struct xml_element *element)
{
    return read_condition(reader, element, "when", "not-when");
}

static idn_list add_types(struct idn_builder *builder, const char *text)
{
    struct list words = list_split(builder->arena, text, " ");
    idn_string *types = arena_allocate(builder->arena, (words.count + 1) * sizeof *types);
    for (size_t i = 0; i < words.count; i++)
        types[i] = idn_builder_add_string(builder, words.items[i]);
    return idn_builder_add_list(builder, types, words.count);
}

static void read_trigger(struct lgr_reader *reader, const struct xml_element *element,
                         struct idn_action *action)
{
    static const char *const attributes[] = {[IDN_ANY_VARIANT] = "any-variant",
                                             [IDN_ALL_VARIANTS] = "all-variants",
                                             [IDN_ONLY_VARIANTS] = "only-variants"};
    for (uint32_t trigger = IDN_ANY_VARIANT; trigger < COUNT(attributes); trigger++) {
        const char *types = xml_attribute(element, attributes[trigger]);
        if (!types)
            continue;
        if (action->trigger != IDN_NO_TRIGGER)
            lgr_fail(reader, element, "cannot have both %s and %s", attributes[action->trigger],
                     attributes[trigger]);
        if (!*types)
            lgr_fail(reader, element, "has no variant type in %s", attributes[trigger]);
        action->trigger = trigger;
        action->types = add_types(reader->builder, types);
    }
}

static void read_action(struct lgr_reader *reader, const struct xml_element *element)
{
    const char *word = xml_attribute(element, "disp");
    int disposition = word ? text_choice(word, idn_disposition_words) : -1;
    if (!lgr_expect(reader, element, LGR_EMPTY,
                    "disp match not-match any-variant all-variants only-variants"))
        return;
    if (disposition < 0)
        lgr_fail(reader, element,
                 "has disp=%s; expected invalid, blocked, allocatable, activated or valid",
                 idn_builder_quote(reader->builder, word ? word : ""));
    struct idn_action action = {.condition = read_condition(reader, element, "match", "not-match"),
                                .disposition = (uint32_t)disposition};
    read_trigger(reader, element, &action);
    idn_builder_add_action(reader->builder, action);
}

/* The other default actions of section 7.6 allow the label, as having no action does. */
static void add_default_actions(struct idn_builder *builder)
{
    for (uint32_t disposition = IDN_INVALID; disposition <= IDN_BLOCKED; disposition++) {
        idn_list types = add_types(builder, idn_disposition_words[disposition]);
        idn_builder_add_action(
            builder, (struct idn_action){IDN_ALWAYS, IDN_ANY_VARIANT, types, disposition});
    }
}

void lgr_read_rules(struct lgr_reader *reader, const struct xml_element *rules)
{
    const struct xml_element *child = NULL;
    if (rules && lgr_expect(reader, rules, LGR_CHILDREN, ""))
        child = rules->first_child;
    for (; child && !reader->builder->fault; child = child->next) {
        if (is(child, "rule"))
            define_rule(reader, child);
        else if (is(child, "action"))
            read_action(reader, child);
        else if (lgr_is_class(child))
            lgr_define(reader, child,
                       (struct lgr_definition){LGR_CLASS, xml_attribute(child, "name"),
                                               .rule = lgr_read_class(reader, child, "name")});
        else
            lgr_fail_as_misplaced(reader, child, "rules");
    }
    add_default_actions(reader->builder);
}
