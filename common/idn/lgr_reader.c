#include "common/idn/lgr_reader.h"

#include "common/base/text.h"
#include "common/base/unicode.h"

#include <string.h>

#define DEFINITION_LIMIT 2000
#define NAME_LIMIT 100
#define RULE_SIZE_LIMIT 20000
#define RULE_DEPTH_LIMIT 100

static const char *const kind_words[] = {"rule", "class", "tag"};

bool lgr_fail(struct lgr_reader *reader, const struct xml_element *element, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *cause = arena_vformat(reader->builder->arena, format, arguments);
    va_end(arguments);
    reader->builder->line = element->line;
    return idn_builder_fail(reader->builder, "<%s> %s", element->name, cause);
}

bool lgr_fail_as_misplaced(struct lgr_reader *reader, const struct xml_element *element,
                           const char *parent)
{
    reader->builder->line = element->line;
    return idn_builder_fail(reader->builder, "the element %s is not understood here, in <%s>",
                            idn_builder_quote(reader->builder, element->name), parent);
}

static bool has_word(const char *words, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = words; (at = strstr(at, word)); at += length)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

bool lgr_expect(struct lgr_reader *reader, const struct xml_element *element,
                enum lgr_content content, const char *attributes)
{
    struct idn_builder *builder = reader->builder;
    builder->line = element->line;
    for (size_t i = 0; i < element->attribute_count; i++) {
        const char *name = element->attributes[i].name;
        if (!has_word(attributes, name) && !has_word("comment ref", name))
            return lgr_fail(reader, element, "has the attribute %s, which is not understood here",
                            idn_builder_quote(builder, name));
    }
    if (content != LGR_CHILDREN && element->first_child)
        return lgr_fail_as_misplaced(reader, element->first_child, element->name);
    if (content != LGR_TEXT && element->text[strspn(element->text, XML_WHITE_SPACE)])
        return lgr_fail(reader, element, "has the text %s, which is not understood here",
                        idn_builder_quote(builder, xml_collapse(builder->arena, element->text)));
    return !builder->fault;
}

bool lgr_read_points(struct lgr_reader *reader, const struct xml_element *element,
                     const char *attribute, struct idn_label *points)
{
    const char *text = xml_attribute(element, attribute);
    points->length = 0;
    if (!text)
        return lgr_fail(reader, element, "lacks the attribute %s", attribute);
    for (const char *at = text; *at; at += *at == ' ') {
        if (points->length == IDN_LABEL_LIMIT)
            return lgr_fail(reader, element, "has a sequence that is longer than any label");
        if (!idn_builder_read_point(&at, &points->points[points->length++]))
            return lgr_fail(reader, element, "has %s=%s; expected code points such as 00E4",
                            attribute, idn_builder_quote(reader->builder, text));
    }
    return true;
}

bool lgr_read_point(struct lgr_reader *reader, const struct xml_element *element,
                    const char *attribute, uint32_t *point)
{
    struct idn_label points;
    if (!lgr_read_points(reader, element, attribute, &points))
        return false;
    if (points.length != 1)
        return lgr_fail(reader, element, "must have one code point in %s", attribute);
    *point = points.points[0];
    return true;
}

const struct lgr_definition *lgr_find(const struct lgr_reader *reader, enum lgr_kind kind,
                                      const char *name)
{
    for (size_t i = 0; i < reader->definition_count; i++)
        if (reader->definitions[i].kind == kind && text_equal(reader->definitions[i].name, name))
            return &reader->definitions[i];
    return NULL;
}

const struct lgr_definition *lgr_require(struct lgr_reader *reader,
                                         const struct xml_element *element, enum lgr_kind kind,
                                         const char *name)
{
    const struct lgr_definition *definition = lgr_find(reader, kind, name);
    if (!definition)
        lgr_fail(reader, element, "names the %s %s, which has not been defined", kind_words[kind],
                 idn_builder_quote(reader->builder, name));
    return definition;
}

void lgr_define(struct lgr_reader *reader, const struct xml_element *element,
                struct lgr_definition definition)
{
    const char *name = definition.name, *kind = kind_words[definition.kind];
    if (!name || !*name || strlen(name) > NAME_LIMIT || strchr(name, ' ') ||
        unicode_has_control(name))
        lgr_fail(reader, element, "needs a name for its %s: one word, of up to %d bytes", kind,
                 NAME_LIMIT);
    else if (lgr_find(reader, definition.kind, name))
        lgr_fail(reader, element, "defines the %s %s again", kind,
                 idn_builder_quote(reader->builder, name));
    else if (reader->definition_count == DEFINITION_LIMIT)
        lgr_fail(reader, element, "is past the limit of %d rules, classes and tags",
                 DEFINITION_LIMIT);
    reader->definitions = arena_grow(reader->builder->arena, reader->definitions,
                                     reader->definition_count, sizeof definition);
    reader->definitions[reader->definition_count++] = definition;
}

struct lgr_rule lgr_add_leaf(struct lgr_reader *reader, struct idn_node node)
{
    return (struct lgr_rule){.node = idn_builder_add_node(reader->builder, node), .size = 1};
}

void lgr_include(struct lgr_reader *reader, const struct xml_element *element,
                 struct lgr_rule *whole, struct lgr_rule part)
{
    whole->size += part.size;
    if (part.depth >= whole->depth)
        whole->depth = part.depth + 1;
    whole->has_anchor |= part.has_anchor;
    whole->has_look_around |= part.has_look_around;
    if (whole->size > RULE_SIZE_LIMIT || whole->depth > RULE_DEPTH_LIMIT)
        lgr_fail(reader, element,
                 "has more than %d elements or %d levels, counting all that it refers to",
                 RULE_SIZE_LIMIT, RULE_DEPTH_LIMIT);
}

size_t lgr_count_children(const struct xml_element *element)
{
    size_t count = 0;
    for (const struct xml_element *child = element->first_child; child; child = child->next)
        count++;
    return count;
}

struct lgr_rule lgr_add_group(struct lgr_reader *reader, const struct xml_element *element,
                              enum idn_node_kind kind, lgr_child_reader *read)
{
    struct idn_builder *builder = reader->builder;
    struct lgr_rule group = {.size = 1};
    idn_node_id *nodes =
        arena_allocate(builder->arena, (lgr_count_children(element) + 1) * sizeof *nodes);
    size_t count = 0;
    for (const struct xml_element *child = element->first_child; child && !builder->fault;
         child = child->next) {
        struct lgr_rule part = read(reader, child, element->name);
        lgr_include(reader, element, &group, part);
        nodes[count++] = part.node;
    }
    idn_list list = idn_builder_add_list(builder, nodes, count);
    group.node = idn_builder_add_node(builder, (struct idn_node){.kind = kind, .operand = list});
    return group;
}
