#include "common/idn/lgr.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/idn/lgr_rules.h"

#include <string.h>

#define LGR_NAMESPACE "urn:ietf:params:xml:ns:lgr-1.0"

/* These only describe the table. */
static const char *const meta_elements[] = {
    "version",        "date",         "language",        "scope",      "description",
    "validity-start", "validity-end", "unicode-version", "references", NULL};

static void read_meta(struct lgr_reader *reader, const struct xml_element *meta)
{
    if (!meta || !lgr_expect(reader, meta, LGR_CHILDREN, ""))
        return;
    for (const struct xml_element *child = meta->first_child; child; child = child->next)
        if (text_choice(child->name, meta_elements) < 0)
            lgr_fail_as_misplaced(reader, child, "meta");
}

static void read_variant(struct lgr_reader *reader, const struct xml_element *element,
                         const struct idn_label *from)
{
    const char *type = xml_attribute(element, "type");
    struct idn_label to;
    if (!text_equal(element->name, "var"))
        lgr_fail_as_misplaced(reader, element, "char");
    else if (type && (!*type || strchr(type, ' ') || unicode_has_control(type)))
        lgr_fail(reader, element, "must have one word as its type");
    else if (lgr_expect(reader, element, LGR_EMPTY, "cp type when not-when") &&
             lgr_read_points(reader, element, "cp", &to))
        idn_builder_add_variant(reader->builder, from, &to, lgr_read_context(reader, element),
                                type);
}

static void read_char(struct lgr_reader *reader, const struct xml_element *element)
{
    struct idn_label points;
    if (!lgr_expect(reader, element, LGR_CHILDREN, "cp when not-when tag") ||
        !lgr_read_points(reader, element, "cp", &points))
        return;
    idn_node_id condition = lgr_read_context(reader, element);
    if (points.length != 1 && xml_attribute(element, "tag"))
        lgr_fail(reader, element, "can have a tag only if it is one code point");
    if (points.length > 0)
        idn_builder_add_points(reader->builder, &points, condition);
    else if (!element->first_child || condition != IDN_ALWAYS)
        lgr_fail(reader, element, "has no code point, so it must have variants and no context");
    for (const struct xml_element *child = element->first_child; child && !reader->builder->fault;
         child = child->next)
        read_variant(reader, child, &points);
}

static void read_range(struct lgr_reader *reader, const struct xml_element *element)
{
    uint32_t first, last;
    if (lgr_expect(reader, element, LGR_EMPTY, "first-cp last-cp when not-when tag") &&
        lgr_read_point(reader, element, "first-cp", &first) &&
        lgr_read_point(reader, element, "last-cp", &last))
        idn_builder_add_range(reader->builder, first, last, lgr_read_context(reader, element));
}

static void read_data(struct lgr_reader *reader)
{
    lgr_expect(reader, reader->data, LGR_CHILDREN, "");
    for (const struct xml_element *child = reader->data->first_child;
         child && !reader->builder->fault; child = child->next) {
        if (text_equal(child->name, "char"))
            read_char(reader, child);
        else if (text_equal(child->name, "range"))
            read_range(reader, child);
        else
            lgr_fail_as_misplaced(reader, child, "data");
    }
}

static bool check_root(struct lgr_reader *reader, const struct xml_element *root)
{
    reader->builder->line = root->line;
    if (!text_equal(root->name, "lgr"))
        return idn_builder_fail(reader->builder,
                                "expected RFC 7940's <lgr xmlns=\"" LGR_NAMESPACE "\">");
    for (const struct xml_element *child = root->first_child; child; child = child->next)
        if (child != xml_child(root, "meta") && child != xml_child(root, "data") &&
            child != xml_child(root, "rules"))
            return lgr_fail_as_misplaced(reader, child, "lgr");
    if (!xml_child(root, "data"))
        return lgr_fail(reader, root, "has no <data>");
    return lgr_expect(reader, root, LGR_CHILDREN, "");
}

void idn_lgr_read(struct idn_builder *builder, const char *bytes, size_t length)
{
    static const struct xml_namespace namespaces[] = {{LGR_NAMESPACE, ""}, {0}};
    static const struct xml_limits limits = {.depth = 50, .elements = 1000000, .attributes = 20};
    const char *fault;
    const struct xml_element *root =
        xml_read_with_namespaces(builder->arena, bytes, length, limits, namespaces, &fault);
    if (!root) {
        builder->fault = fault + (text_starts(fault, "line ") ? strlen("line ") : 0);
        return;
    }
    struct lgr_reader reader = {.builder = builder, .data = xml_child(root, "data")};
    builder->format = "RFC 7940";
    builder->refuse_repeats = true;
    if (!check_root(&reader, root))
        return;
    read_meta(&reader, xml_child(root, "meta"));
    /* The data names rules, which stand after it in the file. */
    lgr_read_rules(&reader, xml_child(root, "rules"));
    read_data(&reader);
}
