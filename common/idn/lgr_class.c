#include "common/idn/lgr_class.h"

#include "common/base/list.h"
#include "common/base/text.h"
#include "common/idn/property.h"

#include <stdlib.h>
#include <string.h>

struct operation {
    const char *name;
    enum idn_node_kind kind;
    size_t least, most;
    const char *operands;
};

static const struct operation operations[] = {
    {"complement", IDN_COMPLEMENT, 1, 1, "one class"},
    {"union", IDN_UNION, 2, SIZE_MAX, "two or more classes"},
    {"intersection", IDN_INTERSECTION, 2, 2, "two classes"},
    {"difference", IDN_DIFFERENCE, 2, 2, "two classes"},
    {"symmetric-difference", IDN_SYMMETRIC_DIFFERENCE, 2, 2, "two classes"},
};

struct span {
    uint32_t first, last;
};

struct set {
    struct span *spans;
    size_t count;
};

static void add_span(struct arena *arena, struct set *set, struct span span)
{
    set->spans = arena_grow(arena, set->spans, set->count, sizeof span);
    set->spans[set->count++] = span;
}

static int compare_spans(const void *left, const void *right)
{
    const struct span *one = left, *other = right;
    return (one->first > other->first) - (one->first < other->first);
}

static struct lgr_rule add_set(struct lgr_reader *reader, struct set set)
{
    uint32_t *bounds = arena_allocate(reader->builder->arena, (set.count + 1) * sizeof *set.spans);
    size_t count = 0;
    if (set.count > 0)
        qsort(set.spans, set.count, sizeof *set.spans, compare_spans);
    for (size_t i = 0; i < set.count; i++) {
        if (count == 0 || set.spans[i].first > bounds[count - 1] + 1) {
            bounds[count] = set.spans[i].first;
            count += 2;
        }
        if (set.spans[i].last > bounds[count - 1])
            bounds[count - 1] = set.spans[i].last;
    }
    idn_list list = idn_builder_add_list(reader->builder, bounds, count);
    return lgr_add_leaf(reader, (struct idn_node){.kind = IDN_SET, .operand = list});
}

static bool parse_span(const char *text, struct span *span)
{
    if (!idn_builder_read_point(&text, &span->first))
        return false;
    span->last = span->first;
    if (*text == '-') {
        text++;
        if (!idn_builder_read_point(&text, &span->last))
            return false;
    }
    return !*text && span->first <= span->last;
}

static struct lgr_rule read_listed(struct lgr_reader *reader, const struct xml_element *element)
{
    struct idn_builder *builder = reader->builder;
    struct list words = list_split(builder->arena, element->text, XML_WHITE_SPACE);
    struct set set = {0};
    for (size_t i = 0; i < words.count && !builder->fault; i++) {
        struct span span;
        if (parse_span(words.items[i], &span))
            add_span(builder->arena, &set, span);
        else
            lgr_fail(reader, element, "has %s; expected a code point, or a range such as 0061-007A",
                     idn_builder_quote(builder, words.items[i]));
    }
    return add_set(reader, set);
}

static bool has_tag(const struct xml_element *entry, const char *tag)
{
    const char *tags = xml_attribute(entry, "tag");
    if (!tags || !strstr(tags, tag))
        return false;
    struct arena arena = {0};
    struct list words = list_split(&arena, tags, " ");
    bool found = list_has(&words, tag);
    arena_free(&arena);
    return found;
}

static struct lgr_rule read_tagged(struct lgr_reader *reader, const struct xml_element *element,
                                   const char *tag)
{
    const struct lgr_definition *known = lgr_find(reader, LGR_TAG, tag);
    if (known)
        return known->rule;
    struct set set = {0};
    for (const struct xml_element *entry = reader->data->first_child; entry; entry = entry->next) {
        bool is_range = text_equal(entry->name, "range");
        struct span span;
        if ((is_range || text_equal(entry->name, "char")) && has_tag(entry, tag) &&
            lgr_read_point(reader, entry, is_range ? "first-cp" : "cp", &span.first) &&
            lgr_read_point(reader, entry, is_range ? "last-cp" : "cp", &span.last))
            add_span(reader->builder->arena, &set, span);
    }
    struct lgr_rule class = add_set(reader, set);
    lgr_define(reader, element, (struct lgr_definition){LGR_TAG, tag, .rule = class});
    return class;
}

static struct lgr_rule read_plain(struct lgr_reader *reader, const struct xml_element *element)
{
    const char *reference = xml_attribute(element, "by-ref");
    const char *tag = xml_attribute(element, "from-tag");
    const char *property = xml_attribute(element, "property");
    bool listed = element->text[strspn(element->text, XML_WHITE_SPACE)];
    if (!!reference + !!tag + !!property + listed != 1) {
        lgr_fail(reader, element, "must have one of by-ref, from-tag, property and a list");
        return (struct lgr_rule){0};
    }
    if (tag)
        return read_tagged(reader, element, tag);
    if (property)
        return lgr_add_leaf(reader, idn_property_read(reader->builder, property));
    if (listed)
        return read_listed(reader, element);
    const struct lgr_definition *definition = lgr_require(reader, element, LGR_CLASS, reference);
    return definition ? definition->rule : (struct lgr_rule){0};
}

static const struct operation *find_operation(const struct xml_element *element)
{
    for (size_t i = 0; i < COUNT(operations); i++)
        if (text_equal(element->name, operations[i].name))
            return &operations[i];
    return NULL;
}

bool lgr_is_class(const struct xml_element *element)
{
    return text_equal(element->name, "class") || find_operation(element);
}

static struct lgr_rule read_operand(struct lgr_reader *reader, const struct xml_element *element,
                                    const char *parent)
{
    if (lgr_is_class(element))
        return lgr_read_class(reader, element, "");
    lgr_fail_as_misplaced(reader, element, parent);
    return (struct lgr_rule){0};
}

struct lgr_rule lgr_read_class(struct lgr_reader *reader, const struct xml_element *element,
                               const char *attribute)
{
    const struct operation *operation = find_operation(element);
    if (!operation) {
        const char *attributes =
            text_join(reader->builder->arena, "by-ref from-tag property ", attribute);
        if (!lgr_expect(reader, element, LGR_TEXT, attributes))
            return (struct lgr_rule){0};
        return read_plain(reader, element);
    }
    size_t count = lgr_count_children(element);
    if (lgr_expect(reader, element, LGR_CHILDREN, attribute) &&
        (count < operation->least || count > operation->most))
        lgr_fail(reader, element, "must hold %s", operation->operands);
    return lgr_add_group(reader, element, operation->kind, read_operand);
}
