#include "common/xml/validator.h"

#include "common/base/list.h"
#include "common/base/text.h"

#include <string.h>

struct validator {
    struct arena *arena;
    int64_t version;
    struct xml_fault fault;
};

/* Always returns false. */
static PRINTF(3, 4) bool refuse(struct validator *validator, const struct xml_element *element,
                                const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    validator->fault.element = element;
    validator->fault.reason = arena_format(validator->arena, "line %zu: %s", element->line,
                                           arena_vformat(validator->arena, format, arguments));
    va_end(arguments);
    return false;
}

static bool in_version(const struct validator *validator, int since, int until)
{
    return (!since || validator->version >= since) && (!until || validator->version <= until);
}

static const struct xml_attribute_rule *
find_attribute(const struct validator *validator, const struct xml_rule *rule, const char *name)
{
    for (const struct xml_attribute_rule *row = rule->attributes; row && row->name; row++)
        if (text_equal(row->name, name) && in_version(validator, row->since, 0))
            return row;
    return NULL;
}

static const struct xml_child_rule *find_child(const struct validator *validator,
                                               const struct xml_rule *rule, const char *name)
{
    for (const struct xml_child_rule *row = rule->children; row && row->name; row++)
        if (text_equal(row->name, name) && in_version(validator, row->since, row->until))
            return row;
    return NULL;
}

static bool check_attribute(struct validator *validator, const struct xml_element *element,
                            const struct xml_rule *rule, const struct xml_attribute *attribute)
{
    const struct xml_attribute_rule *row = find_attribute(validator, rule, attribute->name);
    if (!row)
        return refuse(validator, element, "%s may not have the attribute %s", element->name,
                      attribute->name);
    if (!row->values)
        return true;
    struct list allowed = {0};
    for (const char *const *value = row->values; *value; value++) {
        if (text_equal(*value, attribute->value))
            return true;
        list_add(validator->arena, &allowed, *value);
    }
    return refuse(validator, element, "the attribute %s of %s must be one of %s", row->name,
                  element->name, list_join(validator->arena, &allowed, ", "));
}

static bool check_attributes(struct validator *validator, const struct xml_element *element,
                             const struct xml_rule *rule)
{
    for (size_t i = 0; i < element->attribute_count; i++)
        if (!check_attribute(validator, element, rule, &element->attributes[i]))
            return false;
    for (const struct xml_attribute_rule *row = rule->attributes; row && row->name; row++)
        if (row->required && in_version(validator, row->since, 0) &&
            !xml_attribute(element, row->name))
            return refuse(validator, element, "%s lacks the attribute %s", element->name,
                          row->name);
    return true;
}

static bool is_required(const struct xml_child_rule *row)
{
    return row->occurrence == XML_ONE || row->occurrence == XML_ONE_OR_MORE;
}

static bool may_repeat(const struct xml_child_rule *row)
{
    return row->occurrence == XML_ANY_NUMBER || row->occurrence == XML_ONE_OR_MORE;
}

/* The children are all known, so their rows must never go back, and only some rows may repeat. */
static bool check_sequence(struct validator *validator, const struct xml_element *element,
                           const struct xml_rule *rule)
{
    const struct xml_child_rule *previous = NULL;
    for (const struct xml_element *child = element->first_child; child; child = child->next) {
        const struct xml_child_rule *row = find_child(validator, rule, child->name);
        if (previous && row < previous)
            return refuse(validator, child, "%s must come before %s in %s", child->name,
                          previous->name, element->name);
        if (previous && row == previous && !may_repeat(row))
            return refuse(validator, child, "%s may hold only one %s", element->name, child->name);
        previous = row;
    }
    for (const struct xml_child_rule *row = rule->children; row && row->name; row++)
        if (is_required(row) && in_version(validator, row->since, row->until) &&
            !xml_child(element, row->name))
            return refuse(validator, element, "%s lacks the element %s", element->name, row->name);
    return true;
}

/* It recurses no deeper than the tables go. */
static bool check_element(struct validator *validator, const struct xml_element *element,
                          const struct xml_rule *rule)
{
    if (rule->content == XML_UNCHECKED)
        return true;
    if (!check_attributes(validator, element, rule))
        return false;
    if (rule->content != XML_TEXT && element->text[strspn(element->text, XML_WHITE_SPACE)])
        return refuse(validator, element, "%s may not hold text", element->name);
    for (const struct xml_element *child = element->first_child; child; child = child->next) {
        const struct xml_child_rule *row = find_child(validator, rule, child->name);
        if (!row)
            return refuse(validator, child, "%s may not hold the element %s", element->name,
                          child->name);
        if (!check_element(validator, child, row->rule))
            return false;
    }
    if (rule->content == XML_CHOICES)
        return element->first_child || refuse(validator, element, "%s is empty", element->name);
    return check_sequence(validator, element, rule);
}

struct xml_fault xml_validate(struct arena *arena, const struct xml_element *element,
                              const struct xml_rule *rule, int64_t version)
{
    struct validator validator = {.arena = arena, .version = version};
    check_element(&validator, element, rule);
    return validator.fault;
}
