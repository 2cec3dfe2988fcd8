#include "common/base/buffer.h"
#include "common/base/text.h"
#include "common/xml/stream.h"
#include "tests/unit/unit.h"

#include <string.h>

#define TREE_BYTES 200000

static const struct xml_namespace no_prefix[] = {{"", ""}, {0}};

/* An element's name says what is to be done with it. */
static enum xml_stream_choice choose(void *seen, const struct xml_element *element,
                                     const struct xml_element *parent)
{
    static const char *const names[] = {"enter", "take", "skip", "stop", NULL};
    (void)seen, (void)parent;
    return (enum xml_stream_choice)text_choice(element->name, names);
}

static bool take(void *seen, struct arena *own, const struct xml_element *element,
                 const struct xml_element *parent)
{
    (void)own;
    buffer_format(seen, "[%zu in %zu:%.9s", element->line, parent->line, element->text);
    for (const struct xml_element *child = element->first_child; child; child = child->next)
        buffer_format(seen, " %s=%.9s", child->name, child->text);
    buffer_add(seen, "]");
    return !xml_attribute(element, "last");
}

/* What has been taken, and then any fault. */
static const char *read_text(const char *text)
{
    struct buffer seen = {.arena = arena};
    struct xml_stream stream = {.namespaces = no_prefix,
                                .limits = {.depth = 4, .elements = 5, .attributes = 2},
                                .tree_bytes = TREE_BYTES,
                                .choose = choose,
                                .take = take,
                                .context = &seen};
    FILE *file = fmemopen(unit_copy(text), strlen(text), "r");
    struct xml_fault fault = xml_stream_read(arena, &stream, file);
    fclose(file);
    if (fault.cause)
        buffer_format(&seen, "%zu: %s", fault.line, fault.cause);
    return buffer_text(&seen);
}

static const char *repeat(char character, size_t count)
{
    return memset(arena_allocate(arena, count + 1), character, count);
}

TEST(elements_are_entered_taken_or_skipped)
{
    assert_text(read_text("<enter>x<?p q?>\n<take>a<b>c</b><?d e?>f</take><skip><take/></skip>\n"
                          "<enter>\n<take/></enter><take/></enter>"),
                "[2 in 1:af b=c ?d=e][4 in 3:][4 in 1:]");
}

TEST(the_rest_is_not_read_after_a_stop)
{
    assert_text(read_text("<enter><take/><stop/><take/></wrong>"), "[1 in 1:]");
    assert_text(read_text("<enter><take last='1'/><take/></wrong>"), "[1 in 1:]");
}

TEST(a_fault_follows_what_came_before_it)
{
    assert_text(read_text("<enter><take/>\n"), "[1 in 1:]2: enter of line 1 is not closed");
    assert_has(read_text("<enter>\n<take>&a;</take></enter>"), "2: an entity is not declared");
    assert_has(read_text("<!DOCTYPE enter SYSTEM 'x'><enter><take a='&a;'/></enter>"), "entity");
    assert_has(read_text("<!DOCTYPE enter [<!ENTITY a 'b'>]><enter/>"), "internal subset");
}

TEST(counts_are_for_each_tree_and_the_depth_for_the_document)
{
    assert_text(read_text("<enter><take><a/><a/><a/><a/></take><take><a/></take></enter>"),
                "[1 in 1: a= a= a= a=][1 in 1: a=]");
    assert_has(read_text("<enter><take><a/><a/><a/><a/><a/></take></enter>"), "than 5 elements");
    assert_text(read_text("<enter><skip><a><a/></a></skip></enter>"), "");
    assert_has(read_text("<enter><skip><a><a><a/></a></a></skip></enter>"), "more than 4 deep");
    assert_has(read_text("<enter><take><a><a><a/></a></a></take></enter>"), "more than 4 deep");
}

TEST(each_length_is_exact_wherever_the_pieces_end)
{
    for (size_t offset = 0; offset < 2 * (size_t)XML_STREAM_TOKEN_LIMIT; offset += 16381) {
        const char *start = text_join(arena, "<enter>", repeat(' ', offset));
        for (size_t over = 0; over <= 1; over++) {
            size_t length = XML_STREAM_TOKEN_LIMIT + over;
            const char *text = repeat('x', length);
            const char *cases[] = {
                text_join(arena, "<take>", text, "</take>"),
                text_join(arena, "<take a='", text + strlen("<take a=''/>"), "'/>"),
                text_join(arena, "<!--", text + strlen("<!---->"), "-->")};
            for (size_t i = 0; i < COUNT(cases); i++) {
                const char *seen = read_text(text_join(arena, start, cases[i], "</enter>"));
                assert_int_equal(strstr(seen, "is longer than 65536 bytes") != NULL, over);
            }
        }
    }
}

TEST(a_tree_and_an_unfinished_tag_are_bounded)
{
    const char *child = text_join(arena, "<a>", repeat('x', TREE_BYTES / 4), "</a>");
    assert_has(read_text(text_join(arena, "<enter><take>", child, child, child, child)),
               "take of line 1 is longer than 200000 bytes");
    assert_has(read_text(text_join(arena, "<enter><take a='", repeat('x', TREE_BYTES))),
               "a tag or a comment is longer");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elements_are_entered_taken_or_skipped),
        cmocka_unit_test(the_rest_is_not_read_after_a_stop),
        cmocka_unit_test(a_fault_follows_what_came_before_it),
        cmocka_unit_test(counts_are_for_each_tree_and_the_depth_for_the_document),
        cmocka_unit_test(each_length_is_exact_wherever_the_pieces_end),
        cmocka_unit_test(a_tree_and_an_unfinished_tag_are_bounded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
