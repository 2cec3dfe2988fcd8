/* Memory, strings, lists, encodings and files. */
#include "tests/unit/unit.h"

#include "common/base/escape.h"
#include "common/base/file.h"
#include "common/base/list.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

TEST(an_arena_gives_zeroed_aligned_memory_also_after_it_is_freed)
{
    struct arena own = {0};
    for (int round = 0; round < 2; round++) {
        for (size_t size = 1; size < 1000000; size *= 3) {
            unsigned char *bytes = arena_allocate(&own, size);
            assert_int_equal((uintptr_t)bytes % _Alignof(int64_t), 0);
            assert_true(bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0);
            memset(bytes, 0xff, size);
        }
        arena_free(&own);
    }
}

TEST(a_growing_array_keeps_its_items)
{
    size_t *items = NULL;
    for (size_t i = 0; i < 5000; i++) {
        items = arena_grow(arena, items, i, sizeof *items);
        items[i] = i;
        arena_allocate(arena, 1);
    }
    for (size_t i = 0; i < 5000; i++)
        assert_int_equal(items[i], i);
}

TEST(a_buffer_grows_and_drops_and_stays_a_string)
{
    struct buffer buffer = {.arena = arena};
    assert_text(buffer_text(&buffer), "");
    buffer_format(&buffer, "%70000s", "end");
    buffer_join(&buffer, "=", "1");
    assert_int_equal(buffer.length, 70002);
    buffer_drop(&buffer, 69997);
    assert_text(buffer_text(&buffer), "end=1");
}

TEST(lists)
{
    struct list list = list_split(arena, ", c,a  b,", ", "),
                other = list_split(arena, "b c a", " ");
    assert_true(list_same(&list, &other));
    assert_false(list_add_new(arena, &list, "a"));
    assert_true(list_add_new(arena, &list, "A"));
    assert_false(list_same(&list, &other));
    assert_true(list_remove(&list, "a"));
    assert_false(list_remove(&list, "a"));
    assert_false(list_same(&list, &other));
    assert_text(list_join(arena, &list, "+"), "c+b+A");
    list_sort(&list);
    assert_text(list_join(arena, &list, "+"), "A+b+c");
}

TEST(numbers_are_read_strictly_and_do_not_overflow)
{
    static const char *const bad[] = {
        "", "-", "+1", " 1", "1 ", "1.0", "0x1", "9223372036854775808", "18446744073709551617"};
    int64_t number = 0;
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_false(text_parse_number(bad[i], INT64_MIN, INT64_MAX, &number));
    assert_false(text_parse_number("11", -10, 10, &number));
    assert_false(text_parse_number("-11", -10, 10, &number));
    assert_true(text_parse_number("-010", -10, 10, &number));
    assert_int_equal(number, -10);
    assert_text(text_number(arena, 42, 5), "00042");
    assert_text(text_number(arena, INT64_MIN, 1), "-9223372036854775808");
}

TEST(lines_end_in_lf_or_crlf)
{
    char *rest = unit_copy("one\r\n\ntwo\rthree");
    assert_text(text_next_line(&rest), "one");
    assert_text(text_next_line(&rest), "");
    assert_text(text_next_line(&rest), "two\rthree");
    assert_null(text_next_line(&rest));
}

TEST(small_questions_about_text)
{
    static const char *const words[] = {"no", "yes", NULL};
    assert_int_equal(text_choice("YES", words), 1);
    assert_int_equal(text_choice("ye", words), -1);
    assert_true(text_equal(NULL, NULL) && !text_equal("", NULL));
    assert_true(text_made_of("123", TEXT_DIGITS, 3));
    assert_false(text_made_of("1234", TEXT_DIGITS, 3) || text_made_of("", TEXT_DIGITS, 3));
    assert_true(text_has_control("a\0b", 3) && text_has_control("\x7f", 1));
    assert_false(text_has_control("\xfc ~", 3));
    assert_text(text_lower(text_trim(unit_copy(" \tA \xc4Z\t"))), "a \xc4z");
}

TEST(what_is_not_utf8_is_latin1)
{
    assert_text(unicode_from_unknown(arena, "für"), "für");
    assert_text(unicode_from_unknown(arena, "f\xfcr"), "für");
    assert_text(unicode_from_unknown(arena, "cut \xc3"), "cut Ã");
    assert_text(unicode_from_unknown(arena, "overlong \xc0\xaf"), "overlong À¯");
    assert_text(unicode_from_unknown(arena, "surrogate \xed\xb1\xb1"), "surrogate í±±");
    assert_text(unicode_trim(unit_copy("\u00a0 a b\u200b\t")), "a b");
}

#define DECODE(bytes) unicode_decode_file(arena, bytes, sizeof(bytes) - 1)

TEST(text_files_as_editors_save_them)
{
    assert_text(DECODE(UNICODE_BOM "x\r\nü\r\n\x1a"), "x\nü\n");
    assert_text(DECODE("\xff\xfex\0\r\0\n\0\xfc\0"), "x\nü");
    assert_text(DECODE("\xfe\xff\0x\xd8\x3d\xde\0"), "x\U0001f600");
    assert_null(DECODE("\177ELF\2\1\1\0\0\0\0x"));
}

static const char *escaped(void (*escape)(struct buffer *, const char *), const char *text)
{
    struct buffer out = {.arena = arena};
    escape(&out, text);
    return buffer_text(&out);
}

TEST(escaped_text_stays_text)
{
    assert_text(escaped(escape_ascii, "ü\n\U0001f600"), "\\u00fc\\u000a\\U0001f600");
    assert_text(escaped(escape_json, "\"\\ü\U0001f600"), "\"\\\"\\\\\\u00fc\\ud83d\\ude00\"");
    assert_text(escaped(escape_csv, "plain"), "plain");
    assert_text(escaped(escape_csv, "a,\"b\""), "\"a,\"\"b\"\"\"");
    assert_has(escaped(escape_csv, "=1+1"), "'=1+1");
}

TEST(files)
{
    const char *folder = unit_make_folder(), *path = file_resolve(arena, folder, "list"), *error;
    assert_text(file_folder(arena, path), folder);
    assert_text(file_resolve(arena, folder, "/absolute"), "/absolute");
    assert_null(file_read_text(arena, path, &error));
    assert_has(error, "No such file");
    int descriptor = creat(path, 0600);
    assert_true(file_write_all(descriptor, "one\r\n", 5) && close(descriptor) == 0);
    assert_text(file_read_text(arena, path, &error), "one\n");
    unit_remove_folder(folder);
}

TEST(text_in_html_has_no_markup_and_no_control)
{
    assert_text(escaped(escape_html, "plain ü \U0001f600"), "plain ü \U0001f600");
    assert_text(escaped(escape_html, "<a b=\"c\" d='e'>&amp;"),
                "&#60;a b=&#34;c&#34; d=&#39;e&#39;&#62;&#38;amp;");
    assert_text(escaped(escape_html, "a\n\x1b<"), "a\\u000a\\u001b&#60;");
    assert_text(escaped(escape_html, "\xe9<"), "é&#60;");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_arena_gives_zeroed_aligned_memory_also_after_it_is_freed),
        cmocka_unit_test(a_growing_array_keeps_its_items),
        cmocka_unit_test(a_buffer_grows_and_drops_and_stays_a_string),
        cmocka_unit_test(lists),
        cmocka_unit_test(numbers_are_read_strictly_and_do_not_overflow),
        cmocka_unit_test(lines_end_in_lf_or_crlf),
        cmocka_unit_test(small_questions_about_text),
        cmocka_unit_test(what_is_not_utf8_is_latin1),
        cmocka_unit_test(text_files_as_editors_save_them),
        cmocka_unit_test(escaped_text_stays_text),
        cmocka_unit_test(files),
        cmocka_unit_test(text_in_html_has_no_markup_and_no_control),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
