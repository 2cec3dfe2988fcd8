/* URLs and percent-encoding, by RFC 3986. */
#include "tests/unit/unit.h"

#include "common/base/text.h"
#include "common/base/url.h"

#include <string.h>

TEST(a_url_is_split_after_its_authority)
{
    static const char *const cases[][4] = {
        {"http://a.test", "http", "a.test", ""},
        {"HTTPS://a.test:8443/b/c?d#e", "https", "a.test:8443", "/b/c?d#e"},
        {"https://[::1]?a/b", "https", "[::1]", "?a/b"},
        {"http://a.test#b/c", "http", "a.test", "#b/c"},
        {"http:///b", "http", "", "/b"},
    };
    struct url url;
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_true(url_split(arena, cases[i][0], &url));
        assert_text(url.scheme, cases[i][1]);
        assert_text(url.authority, cases[i][2]);
        assert_text(url.rest, cases[i][3]);
    }
    static const char *const others[] = {"", "/b", "//a.test", "http:/a", "ftp://a", " http://a"};
    for (size_t i = 0; i < COUNT(others); i++)
        assert_false(url_split(arena, others[i], &url));
}

static const char *if_authority(const char *text)
{
    return url_is_authority(arena, text) ? text : NULL;
}

TEST(an_authority_is_a_host_and_perhaps_a_port)
{
    static const char *const good[] = {
        "a",         "A-1.b_c.test.", "a:0",   "a:65535",         "a:",
        "192.0.2.1", "192.0.2.1:80",  "[::1]", "[2001:DB8::1]:80"};
    static const char *const bad[] = {
        "",    ":",  ":80",  "a:65536", "a:-0",   "a:+1",        "a:b",       "a:1:2",
        "u@a", "a/", "a b",  "a%41",    "é.test", "a\r\n",       "::1",       "[",
        "]",   "[]", "[::1", "[::1]80", "[a:b]",  "[192.0.2.1]", "[::1%eth0]"};
    for (size_t i = 0; i < COUNT(good); i++)
        assert_text(if_authority(good[i]), good[i]);
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_text(if_authority(bad[i]), NULL);
    char longest[257] = {0};
    memset(longest, 'a', 255);
    assert_true(url_is_authority(arena, longest));
    longest[255] = 'a';
    assert_false(url_is_authority(arena, longest));
}

TEST(a_normal_url_has_only_what_a_url_may_have)
{
    /* The text, its normal form, and its form as a base. */
    static const char *const cases[][3] = {
        {"HTTP://a.test", "http://a.test", "http://a.test/"},
        {"https://a.test:1/b/", "https://a.test:1/b/", "https://a.test:1/b/"},
        {"https://faß.test/ü", "https://xn--fa-hia.test/%C3%BC", "https://xn--fa-hia.test/%C3%BC/"},
        {"https://bücher.test:81", "https://xn--bcher-kva.test:81",
         "https://xn--bcher-kva.test:81/"},
        {"http://a/%2f%{|}", "http://a/%2f%25%7B%7C%7D", "http://a/%2f%25%7B%7C%7D/"},
        {"http://a/b?c=d&e", "http://a/b?c=d&e", NULL},
        {"http://a/b#c", "http://a/b#c", NULL},
        {"", NULL, NULL},
        {"a.test", NULL, NULL},
        {"javascript://a/%0aalert(1)", NULL, NULL},
        {"https://", NULL, NULL},
        {"https:///b", NULL, NULL},
        {"https://u:p@a.test/", NULL, NULL},
        {"https://☃.test/", NULL, NULL},
        {"https://a.test/b c", NULL, NULL},
        {"https://a.test/\"", NULL, NULL},
        {"https://a.test/<", NULL, NULL},
        {"https://a.test\\b", NULL, NULL},
        {"https://a.test/\r\nb", NULL, NULL},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_text(url_normalize(arena, cases[i][0]), cases[i][1]);
        assert_text(url_normalize_base(arena, cases[i][0]), cases[i][2]);
        if (cases[i][1])
            assert_text(url_normalize(arena, cases[i][1]), cases[i][1]);
    }
}

TEST(a_part_keeps_no_delimiter_and_the_rest_keeps_its_own)
{
    /* The text, as a part, and as the rest. */
    static const char *const cases[][3] = {
        {"", "", ""},
        {"aZ09-._~", "aZ09-._~", "aZ09-._~"},
        {"/?:@", "%2F%3F%3A%40", "/?:@"},
        {"!$&'()*+,;=", "%21%24%26%27%28%29%2A%2B%2C%3B%3D", "!$&'()*+,;="},
        {" \"<>\\#[]\n", "%20%22%3C%3E%5C%23%5B%5D%0A", "%20%22%3C%3E%5C%23%5B%5D%0A"},
        {"é\xff", "%C3%A9%FF", "%C3%A9%FF"},
        {"%2f%g0%4", "%252f%25g0%254", "%2f%25g0%254"},
        {"%", "%25", "%25"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_text(url_encode_part(arena, cases[i][0]), cases[i][1]);
        assert_text(url_encode_rest(arena, cases[i][0]), cases[i][2]);
    }
}

TEST(decoding_undoes_encoding_once_and_refuses_what_is_malformed)
{
    char every_byte[256] = {0};
    for (int byte = 1; byte < 256; byte++)
        every_byte[byte - 1] = (char)byte;
    assert_text(url_decode(arena, url_encode_part(arena, every_byte)), every_byte);
    assert_text(url_decode(arena, ""), "");
    assert_text(url_decode(arena, "a+%c3%A9%2541%2500"), "a+é%41%00");
    static const char *const bad[] = {"%", "a%4", "%4g", "%g4", "%%41", "%-1", "% 1", "a%00b"};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_text(url_decode(arena, bad[i]), NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_url_is_split_after_its_authority),
        cmocka_unit_test(an_authority_is_a_host_and_perhaps_a_port),
        cmocka_unit_test(a_normal_url_has_only_what_a_url_may_have),
        cmocka_unit_test(a_part_keeps_no_delimiter_and_the_rest_keeps_its_own),
        cmocka_unit_test(decoding_undoes_encoding_once_and_refuses_what_is_malformed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
