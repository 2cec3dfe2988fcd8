/* The XML reader and writer. tests/layers has the validator's tests, through the SRS's grammar. */
#include "tests/unit/unit.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "common/xml/reader.h"
#include "common/xml/writer.h"

#include <stdio.h>
#include <string.h>

#define DOCTYPE "<!DOCTYPE a SYSTEM \"a.dtd\">"

static const struct xml_limits limits = {.depth = 3, .elements = 5, .attributes = 3};

static const struct xml_element *read_bytes(const char *bytes, size_t length)
{
    const char *fault = NULL;
    const struct xml_element *root = xml_read(arena, bytes, length, limits, &fault);
    assert_text(fault, NULL);
    return root;
}

static const struct xml_element *read_text(const char *text)
{
    return read_bytes(text, strlen(text));
}

static const char *fault_of(const char *text)
{
    const char *fault = NULL;
    assert_null(xml_read(arena, text, strlen(text), limits, &fault));
    return fault;
}

static const char *repeated(const char *text, size_t count)
{
    struct buffer out = {.arena = arena};
    while (count-- > 0)
        buffer_add(&out, text);
    return buffer_text(&out);
}

TEST(a_document_becomes_a_tree)
{
    const struct xml_element *root =
        read_text("<a z='1' b=\"&lt;&#x101;\t\">one<b/>\r\n<c>&amp;<![CDATA[<&>]]></c>"
                  "<!-- no --><?no no?>\n<b n='2'/>two</a>");
    assert_true(root->attribute_count == 2 && root->line == 1 && !root->next);
    assert_text(root->attributes[0].name, "b");
    assert_text(xml_attribute(root, "b"), "<\xc4\x81 ");
    assert_text(root->text, "one\n\ntwo");
    assert_text(xml_child(root, "c")->text, "&<&>");
    assert_text(xml_child(root, "b")->text, "");
    const struct xml_element *second = xml_next_of_name(xml_child(root, "b"));
    assert_text(xml_attribute(second, "n"), "2");
    assert_int_equal(second->line, 3);
    assert_null(xml_next_of_name(xml_next_of_name(second)));
    assert_null(xml_attribute(xml_child(xml_child(root, "none"), "b"), "n"));
}

TEST(marks_and_declared_encodings_give_the_same_text)
{
    static const char *const starts[] = {
        UNICODE_BOM, (UNICODE_BOM "<?xml version='1.0' encoding='utf-8'?>\r\n"),
        "<?xml version='1.0' encoding='utf8'?>", DOCTYPE, "<!DOCTYPE a PUBLIC 'p' 's'>"};
    for (size_t i = 0; i < COUNT(starts); i++)
        assert_text(read_text(text_join(arena, starts[i], "<a>\xc3\xa9</a>"))->text, "\xc3\xa9");
    assert_text(read_text("<?xml version='1.0' encoding='ISO-8859-1'?><a>\xe9</a>")->text,
                "\xc3\xa9");
    static const char utf16[] = "\xff\xfe<\0a\0>\0\xe9\0<\0/\0a\0>\0";
    assert_text(read_bytes(utf16, sizeof utf16 - 1)->text, "\xc3\xa9");
    assert_has(fault_of("<?xml version='1.0' encoding='EBCDIC'?><a/>"), "unknown encoding");
    assert_has(fault_of("<a>\xe9</a>"), "not UTF-8");
}

TEST(nothing_can_be_declared)
{
    static const char *const subsets[] = {"", "<!ENTITY e 'x'>", "<!ENTITY % e SYSTEM 'a'>%e;",
                                          "<!ATTLIST a b CDATA 'c'>"};
    for (size_t i = 0; i < COUNT(subsets); i++)
        assert_text(fault_of(text_join(arena, "\n<!DOCTYPE a [", subsets[i], "]><a/>")),
                    "line 2: a DOCTYPE may not have an internal subset");
}

TEST(an_external_subset_is_not_loaded)
{
    const char *folder = unit_make_folder(), *path = text_join(arena, folder, "/a.dtd");
    FILE *file = fopen(path, "w");
    assert_true(file && fputs("<!ENTITY e 'x'><!ATTLIST a b CDATA 'c'>", file) >= 0);
    assert_int_equal(fclose(file), 0);
    const char *doctype = text_join(arena, "<!DOCTYPE a SYSTEM '", path, "'>");
    assert_int_equal(read_text(text_join(arena, doctype, "<a/>"))->attribute_count, 0);
    assert_has(fault_of(text_join(arena, doctype, "<a>&e;</a>")), "not declared");
    unit_remove_folder(folder);
}

TEST(an_undeclared_entity_is_never_skipped)
{
    static const char *const starts[] = {"", DOCTYPE,
                                         ("<?xml version='1.0' encoding='ISO-8859-1'?>" DOCTYPE)};
    const char *filler = repeated("x", 1020); /* expat converts a tag in pieces of 1024 */
    for (size_t i = 0; i < COUNT(starts); i++) {
        assert_has(fault_of(text_join(arena, starts[i], "<a>&e;</a>")), "not declared");
        for (size_t skip = 0; skip < 12; skip++) {
            const char *tag = text_join(arena, starts[i], "<a b='", filler + skip);
            assert_has(fault_of(text_join(arena, tag, "&ampere;'/>")), "not declared");
            const struct xml_element *root =
                read_text(text_join(arena, tag, "&amp;&lt;&gt;&quot;&apos;&#38;e;'>\n<c/></a>"));
            assert_text(xml_attribute(root, "b") + strlen(filler + skip), "&<>\"'&e;");
            assert_int_equal(root->first_child->line, 2);
        }
    }
}

TEST(each_limit_is_exact)
{
    read_text("<a x='' y='' z=''><b><c/></b><d/><e/></a>");
    assert_text(fault_of("<a><b><c>\n<d/></c></b></a>"),
                "line 2: elements are nested more than 3 deep");
    assert_text(fault_of("<a><b/><b/><b/><b/><b/></a>"), "line 1: there are more than 5 elements");
    assert_text(fault_of("<a w='' x='' y='' z=''/>"), "line 1: a has more than 3 attributes");
    read_text(text_join(arena, "<", repeated("n", 100), "/>"));
    assert_has(fault_of(text_join(arena, "<", repeated("n", 101), "/>")), "longer than 100");
    assert_has(fault_of(text_join(arena, "<a ", repeated("n", 101), "=''/>")), "longer than 100");
}

TEST(large_values_fit_in_the_memory_allowed_but_a_flood_of_attributes_does_not)
{
    const char *large = repeated("\xe9", 500000);
    const struct xml_element *root = read_text(text_join(
        arena, "<?xml version='1.0' encoding='ISO-8859-1'?>" DOCTYPE "<a b='", large, "'/>"));
    assert_int_equal(strlen(xml_attribute(root, "b")), 1000000);
    struct buffer flood = {.arena = arena};
    for (int i = 0; i < 26 * 26 * 26 * 4; i++)
        buffer_format(&flood, " %c%c%c=''", "abAB"[i % 4] + i / 4 % 13 * 2, 'a' + i / 52 % 26,
                      i / 1352 < 26 ? 'a' + i / 1352 : 'A' + i / 1352 - 26);
    assert_has(fault_of(text_join(arena, "<a", flood.data, "/>")), "too much memory");
}

TEST(a_fault_has_its_line_and_quotes_no_value)
{
    static const char *const cases[][2] = {
        {"", "line 1: no element found"},
        {"<a>\n<b>secret\n</a>", "line 3: b of line 2 is not closed"},
        {"<a>secret", "line 1: a of line 1 is not closed"},
        {"<a b='secret & secret'/>", "line 1: not well-formed at column 15"},
        {"<a b='secret' b='secret'/>", "line 1: duplicate attribute"},
        {"<a>\n&secret;</a>", "line 2: an entity is not declared"},
        {"<a>secret&#1;</a>", "line 1: reference to invalid character number"},
        {"<a/>\nsecret", "line 2: junk after document element"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_has(fault_of(cases[i][0]), cases[i][1]);
        assert_null(strstr(fault_of(cases[i][0]), "secret"));
    }
}

TEST(the_writer_adds_no_white_space)
{
    struct buffer out = {.arena = arena};
    struct xml_writer writer = {.out = &out};
    xml_open(&writer, "a");
    xml_set(&writer, "absent", NULL);
    xml_set(&writer, "empty", "");
    xml_set_number(&writer, "n", INT64_MIN);
    xml_add_element(&writer, "absent", NULL);
    xml_add_element(&writer, "b", "");
    xml_open(&writer, "c");
    xml_add_written(&writer, "");
    xml_close(&writer, "c");
    xml_open(&writer, "d");
    xml_add_written(&writer, "<e/>");
    xml_close(&writer, "d");
    xml_close(&writer, "a");
    assert_text(out.data, "<a empty=\"\" n=\"-9223372036854775808\"><b/><c/><d><e/></d></a>");
}

TEST(what_is_written_is_read_back_as_text)
{
    static const char *const cases[][2] = {
        {"<b c=\"d\" e='f'>&amp;]]>\r\n\t\x7f\xf0\x9f\x8c\x8f", NULL},
        {"\x01\x1f\xef\xbf\xbe\xef\xbf\xbf", "\xef\xbf\xbd\xef\xbf\xbd\xef\xbf\xbd\xef\xbf\xbd"},
        {"\xe9\xed\xa0\x80", "\xc3\xa9\xc3\xad\xc2\xa0\xc2\x80"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct buffer out = {.arena = arena};
        struct xml_writer writer = {.out = &out};
        xml_open(&writer, "a");
        xml_set(&writer, "b", cases[i][0]);
        xml_add_text(&writer, cases[i][0]);
        xml_close(&writer, "a");
        const char *expected = cases[i][1] ? cases[i][1] : cases[i][0];
        assert_text(read_text(out.data)->text, expected);
        assert_text(xml_attribute(read_text(out.data), "b"), expected);
    }
}

TEST(names_go_by_their_namespaces)
{
    static const struct xml_namespace known[] = {{"urn:plain", ""}, {"urn:one", "one"}, {0}};
    const char *fault = NULL;
    const char *text = "<p:a xmlns:p='urn:plain' xmlns:one='urn:on' b='1' one:b='2' i:type='3'"
                       " xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>"
                       "<b xmlns='urn:one'/><one:b/><b/></p:a>";
    const struct xml_element *root =
        xml_read_with_namespaces(arena, text, strlen(text), limits, known, &fault);
    assert_text(fault, NULL);
    assert_text(root->name, "a");
    assert_int_equal(root->attribute_count, 2);
    assert_text(xml_attribute(root, "b"), "1");
    assert_text(xml_attribute(root, "{urn:on}b"), "2");
    assert_text(root->first_child->name, "one:b");
    assert_text(root->first_child->next->name, "{urn:on}b");
    assert_text(root->first_child->next->next->name, "{}b");
}

TEST(with_namespaces_an_attribute_has_its_uri_and_a_collapsed_value)
{
    static const struct xml_namespace known[] = {{"urn:plain", ""}, {"urn:one", "one"}, {0}};
    const char *fault = NULL;
    const char *text =
        "<a xmlns:p='urn:plain' xmlns:o='urn:one' b=' 1 &#9;&#10; 2 ' p:b='3' o:b=' '/>";
    const struct xml_element *root =
        xml_read_with_namespaces(arena, text, strlen(text), limits, known, &fault);
    assert_text(fault, NULL);
    assert_text(xml_attribute(root, "b"), "1 2");
    assert_text(xml_attribute(root, "{urn:plain}b"), "3");
    assert_text(xml_attribute(root, "{urn:one}b"), "");
    text = "<a b=' 1  2 '/>";
    assert_text(xml_attribute(xml_read(arena, text, strlen(text), limits, &fault), "b"), " 1  2 ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_document_becomes_a_tree),
        cmocka_unit_test(marks_and_declared_encodings_give_the_same_text),
        cmocka_unit_test(names_go_by_their_namespaces),
        cmocka_unit_test(with_namespaces_an_attribute_has_its_uri_and_a_collapsed_value),
        cmocka_unit_test(nothing_can_be_declared),
        cmocka_unit_test(an_external_subset_is_not_loaded),
        cmocka_unit_test(an_undeclared_entity_is_never_skipped),
        cmocka_unit_test(each_limit_is_exact),
        cmocka_unit_test(large_values_fit_in_the_memory_allowed_but_a_flood_of_attributes_does_not),
        cmocka_unit_test(a_fault_has_its_line_and_quotes_no_value),
        cmocka_unit_test(the_writer_adds_no_white_space),
        cmocka_unit_test(what_is_written_is_read_back_as_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
