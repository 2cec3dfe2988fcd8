/* The XML reader, the writer, and the SRS's grammar. */
#include "common/base/text.h"
#include "common/xml/writer.h"
#include "srrpd/srs/grammar.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>
#include <unistr.h>

static const struct xml_limits limits = {.depth = 8, .elements = 200, .attributes = 20};

static bool is_utf8(const char *text)
{
    return !u8_check((const uint8_t *)text, strlen(text));
}

static void require_fault(struct fuzz_input input, const char *fault)
{
    REQUIRE(fault && text_starts(fault, "line ") && strlen(fault) < 500);
    REQUIRE(fuzz_names_line(fault + strlen("line "), input.length + 1));
    REQUIRE(is_utf8(fault) && !text_has_control(fault, strlen(fault)));
}

/* Returns how many elements it wrote. */
static size_t write_tree(struct xml_writer *writer, const struct xml_element *element, size_t depth)
{
    size_t count = 1;
    REQUIRE(depth <= limits.depth && element->attribute_count <= limits.attributes);
    REQUIRE(is_utf8(element->name) && is_utf8(element->text));
    xml_open(writer, element->name);
    for (size_t i = 0; i < element->attribute_count; i++) {
        const struct xml_attribute *attribute = &element->attributes[i];
        REQUIRE(is_utf8(attribute->value));
        REQUIRE(i == 0 || strcmp(attribute[-1].name, attribute->name) < 0);
        xml_set(writer, attribute->name, attribute->value);
    }
    xml_add_text(writer, element->text);
    for (const struct xml_element *child = element->first_child; child; child = child->next)
        count += write_tree(writer, child, depth + 1);
    xml_close(writer, element->name);
    return count;
}

static void require_same(const struct xml_element *one, const struct xml_element *other)
{
    for (; one && other; one = one->next, other = other->next) {
        REQUIRE(text_equal(one->name, other->name) && text_equal(one->text, other->text));
        REQUIRE(one->attribute_count == other->attribute_count);
        for (size_t i = 0; i < one->attribute_count; i++)
            REQUIRE(text_equal(one->attributes[i].value,
                               xml_attribute(other, one->attributes[i].name)));
        require_same(one->first_child, other->first_child);
    }
    REQUIRE(!one && !other);
}

static const struct xml_element *read_back(const struct buffer *written)
{
    const char *fault;
    const struct xml_element *root =
        xml_read(written->arena, written->data, written->length, limits, &fault);
    REQUIRE(root);
    return root;
}

static void write_as_text(struct fuzz_input input)
{
    struct buffer out = {.arena = input.arena};
    struct xml_writer writer = {.out = &out};
    const char *text = fuzz_text(input);
    xml_open(&writer, "a");
    xml_set(&writer, "b", text);
    xml_add_text(&writer, text);
    xml_close(&writer, "a");
    const struct xml_element *root = read_back(&out);
    REQUIRE(!root->first_child && root->attribute_count == 1);
    REQUIRE(text_equal(root->text, xml_attribute(root, "b")));
    REQUIRE(!fuzz_is_printable(text, "\t\r\n") || text_equal(root->text, text));
}

/* The later versions only add to the draft. */
static void check_grammar(struct fuzz_input input, const struct xml_element *root)
{
    const char *by_draft = grammar_check_request(input.arena, root, SRS_DRAFT_VERSION);
    const char *by_latest = grammar_check_request(input.arena, root, SRS_LATEST_VERSION);
    if (by_draft || by_latest)
        require_fault(input, by_draft);
    if (by_latest)
        require_fault(input, by_latest);
}

void fuzz_one(struct fuzz_input input)
{
    write_as_text(input);
    const char *fault;
    const struct xml_element *root =
        xml_read(input.arena, input.bytes, input.length, limits, &fault);
    if (!root) {
        require_fault(input, fault);
        return;
    }
    struct buffer out = {.arena = input.arena};
    REQUIRE(write_tree(&(struct xml_writer){.out = &out}, root, 1) <= limits.elements);
    require_same(root, read_back(&out));
    check_grammar(input, root);
}
