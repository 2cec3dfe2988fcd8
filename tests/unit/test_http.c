/* HTTP requests, responses and forms. */
#include "tests/unit/unit.h"

#include "common/base/text.h"
#include "srrpd/http/form.h"
#include "srrpd/http/preference.h"
#include "srrpd/http/request.h"
#include "srrpd/http/response.h"

#include <string.h>

#define BODY_LIMIT 20000
#define POST "POST /srs HTTP/1.1\r\nHost: h\r\n"
#define CHUNKED POST "Transfer-Encoding: chunked\r\n\r\n"

static struct http_request new_request(void)
{
    return (struct http_request){.arena = arena, .body_limit = BODY_LIMIT};
}

/* Reads the text whole and a byte at a time, which must end alike. */
static struct http_request read_text(const char *text, enum http_progress expected)
{
    struct http_request whole = new_request(), pieces = new_request();
    enum http_progress progress = HTTP_INCOMPLETE;
    size_t length = strlen(text);
    assert_int_equal(http_read(&whole, text, length), expected);
    for (size_t i = 0; i <= length; i++)
        progress = http_read(&pieces, text, i);
    assert_int_equal(progress, expected);
    assert_int_equal(pieces.length, whole.length);
    assert_text(pieces.fault, whole.fault);
    assert_text(buffer_text(&pieces.body), buffer_text(&whole.body));
    return whole;
}

static const char *with_repeats(const char *start, const char *part, size_t count, const char *end)
{
    struct buffer out = {.arena = arena};
    buffer_add(&out, start);
    while (count-- > 0)
        buffer_add(&out, part);
    buffer_add(&out, end);
    return out.data;
}

TEST(every_framing_gives_the_same_body)
{
    static const char *const requests[] = {
        POST "Content-Length: 5\r\n\r\nhello",
        POST "content-LENGTH:\t005 \r\nContent-Length: 005\r\nX: caf\xe9\r\nY:\r\n\r\nhello",
        "\r\n\nPOST /srs HTTP/1.0\nContent-Length:5\n\nhello",
        CHUNKED "2\r\nhe\r\n003 ;a=\"b\"\r\nllo\r\n0\r\nContent-Length: 9\r\n\r\n",
        "POST /srs HTTP/1.1\nHost:\nTransfer-Encoding: Chunked\n\n5\nhello\n0\n\n",
    };
    for (size_t i = 0; i < COUNT(requests); i++) {
        struct http_request request =
            read_text(text_join(arena, requests[i], "\x01"), HTTP_COMPLETE);
        assert_text(request.method, "POST");
        assert_text(request.target, "/srs");
        assert_text(request.body.data, "hello");
        assert_int_equal(request.length, strlen(requests[i]));
        read_text(arena_copy(arena, requests[i], strlen(requests[i]) - 1), HTTP_INCOMPLETE);
    }
    assert_int_equal(read_text(POST "\r\nhello", HTTP_COMPLETE).body.length, 0);
}

TEST(what_is_ambiguous_or_malformed_is_refused)
{
    static const char *const cases[][2] = {
        {"\x16\x03\x01", "control character"},
        {"GET /\r\n", "request line"},
        {" GET / HTTP/1.1\r\n", "request line"},
        {"GET  / HTTP/1.1\r\n", "request line"},
        {"GET\t/ HTTP/1.1\r\n", "request line"},
        {"PRI * HTTP/2.0\r\n", "version"},
        {"GET / HTTP/1.11\r\n", "version"},
        {"GET / HTTP/1.1\r\n\r\n", "needs a Host"},
        {POST "Host: h\r\n", "Host is given twice"},
        {POST "A: b\r\n c\r\n", "folded"},
        {POST "A : b\r\n", "NAME: VALUE"},
        {POST ": b\r\n", "NAME: VALUE"},
        {POST "A: b\rC: d\r\n", "carriage return"},
        {POST "A: b\r\r\n", "carriage return"},
        {POST "A: \x7f\r\n", "control character"},
        {POST "Content-Length: 1\r\nContent-Length: 2\r\n", "two values"},
        {POST "Content-Type: a/b\r\nContent-Type: c/d\r\n", "two values"},
        {POST "Content-Length: +1\r\n\r\n", "not a number"},
        {POST "Content-Length: 1, 1\r\n\r\n", "not a number"},
        {POST "Content-Length:\r\n\r\n", "not a number"},
        {POST "Content-Length: 0\r\nTransfer-Encoding: chunked\r\n\r\n", "both"},
        {POST "Transfer-Encoding: gzip, chunked\r\n\r\n", "must be chunked"},
        {POST "Transfer-Encoding: chunked\r\nTransfer-Encoding: chunked\r\n", "twice"},
        {"POST / HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n", "HTTP/1.0 has no"},
        {CHUNKED "\r\n", "hexadecimal"},
        {CHUNKED "0x1\r\n", "hexadecimal"},
        {CHUNKED "-1\r\n", "hexadecimal"},
        {CHUNKED "1\r\nab\r\n", "longer than its size"},
        {CHUNKED "0\r\nword\r\n", "NAME: VALUE"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct http_request request = read_text(cases[i][0], HTTP_INVALID);
        assert_has(request.fault, cases[i][1]);
        assert_int_equal(request.status, 400);
    }
    struct http_request request = new_request();
    assert_int_equal(http_read(&request, "GET /\0", 6), HTTP_INVALID);
}

TEST(a_body_that_is_too_large_is_known_before_it_comes)
{
    read_text(with_repeats(POST "Content-Length: 20000\r\n\r\n", "x", BODY_LIMIT, ""),
              HTTP_COMPLETE);
    read_text(POST "Content-Length: 20001\r\nExpect: 100-continue\r\n\r\n", HTTP_BODY_TOO_LARGE);
    read_text(POST "Content-Length: 18446744073709551617\r\n\r\n", HTTP_BODY_TOO_LARGE);
    read_text(CHUNKED "10000000000000001\r\n", HTTP_BODY_TOO_LARGE);
    read_text(CHUNKED "1\r\nx\r\n4e1f\r\n", HTTP_INCOMPLETE);
    assert_text(read_text(CHUNKED "1\r\nx\r\n4E20\r\n", HTTP_BODY_TOO_LARGE).method, "POST");
}

TEST(all_but_the_body_is_bounded_too)
{
    size_t room = HTTP_HEAD_LIMIT - strlen(POST "A:\r\n\r\n");
    read_text(with_repeats(POST "A:", "x", room, "\r\n\r\n"), HTTP_COMPLETE);
    read_text(with_repeats(POST, "A: b\r\n", HTTP_HEADER_LIMIT - 1, "\r\n"), HTTP_COMPLETE);
    const struct {
        const char *text;
        int status;
    } cases[] = {
        {with_repeats(POST "A:", "x", room + 1, "\r\n\r\n"), 431},
        {with_repeats(POST, "A: b\r\n", HTTP_HEADER_LIMIT, ""), 431},
        {with_repeats("GET /", "x", HTTP_HEAD_LIMIT, ""), 414},
        {with_repeats("", "\n", HTTP_HEAD_LIMIT + 1, ""), 414},
        {with_repeats(CHUNKED, "1\r\nx\r\n", BODY_LIMIT, ""), 413},
        {with_repeats(CHUNKED "1;", "x", HTTP_CHUNK_OVERHEAD_LIMIT, ""), 413},
        {with_repeats(CHUNKED "0\r\n", "A: b\r\n", BODY_LIMIT, ""), 413},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_int_equal(read_text(cases[i].text, HTTP_INVALID).status, cases[i].status);
}

TEST(a_client_that_waits_is_told_once_to_go_on)
{
    const char *text = POST "Expect: 100-Continue\r\nContent-Length: 2\r\n\r\nab";
    size_t head = strlen(text) - 2;
    struct http_request waits = new_request(), hurries = new_request();
    assert_int_equal(http_read(&waits, text, head), HTTP_AWAITS_CONTINUE);
    assert_int_equal(http_read(&waits, text, head), HTTP_INCOMPLETE);
    assert_int_equal(http_read(&waits, text, head + 2), HTTP_COMPLETE);
    assert_int_equal(http_read(&hurries, text, head + 1), HTTP_INCOMPLETE);
    read_text("POST / HTTP/1.0\nExpect: 100-continue\nContent-Length: 2\n\n", HTTP_INCOMPLETE);
    assert_int_equal(read_text(POST "Expect: more\r\n\r\n", HTTP_INVALID).status, 417);
}

TEST(no_byte_is_read_twice)
{
    const char *text = CHUNKED "5\r\nhello\r\n0\r\n\r\n";
    char *input = unit_copy(text);
    struct http_request request = new_request();
    for (size_t length = 1; length < strlen(text); length++) {
        assert_int_equal(http_read(&request, input, length), HTTP_INCOMPLETE);
        input[length - 1] = '\0';
    }
    assert_int_equal(http_read(&request, input, strlen(text)), HTTP_COMPLETE);
    assert_text(request.body.data, "hello");
    assert_text(http_header(&request, "host"), "h");
}

TEST(a_type_may_have_parameters)
{
    struct http_request request =
        read_text(POST "Content-Type: Text/Plain ; charset=utf-8\r\n\r\n", HTTP_COMPLETE);
    assert_true(http_has_type(&request, "text/plain"));
    assert_false(http_has_type(&request, "text/plai") || http_has_type(&request, "text/plains"));
    request = read_text(POST "\r\n", HTTP_COMPLETE);
    assert_false(http_has_type(&request, "text/plain"));
}

TEST(a_response_to_head_has_the_length_but_not_the_body)
{
    struct http_response response = {
        .status = 405, .type = "text/plain", .allow = "POST", .body = "No\n"};
    struct buffer full = {.arena = arena}, head = {.arena = arena};
    http_write(&full, &response);
    assert_true(text_starts(full.data, "HTTP/1.1 405 Method Not Allowed\r\nDate: "));
    assert_text(strstr(full.data, " GMT"), " GMT\r\nAllow: POST\r\nContent-Type: text/plain\r\n"
                                           "Content-Length: 3\r\nConnection: close\r\n\r\nNo\n");
    response.head_only = true;
    http_write(&head, &response);
    assert_text(strstr(head.data, "Content-L"), "Content-Length: 3\r\nConnection: close\r\n\r\n");
}

TEST(a_form_is_read_leniently)
{
    static const char *const expected[][2] = {
        {"a b", "c=+\xc3\xa9"}, {"bare", ""}, {"", "%"}, {"p", "%zz%4"}, {"n%00", "a"}};
    const char *text = "&&a+b=c=%2B%c3%A9&bare&=%&p=%zz%4&&n%00=a%00b&";
    struct form_field fields[9];
    assert_int_equal(form_read(arena, text, strlen(text), fields, 2), 2);
    assert_int_equal(form_read(arena, text, strlen(text), fields, 9), COUNT(expected));
    for (size_t i = 0; i < COUNT(expected); i++) {
        assert_text(fields[i].name, expected[i][0]);
        assert_text(fields[i].value, expected[i][1]);
    }
    assert_true(fields[4].length == 3 && memcmp(fields[4].value, "a\0b", 4) == 0);
    assert_int_equal(form_read(arena, NULL, 0, fields, 9), 0);
}

TEST(a_form_is_written_with_lower_case_escapes)
{
    struct buffer out = {.arena = arena};
    const struct form_field fields[] = {{.name = "r", .value = "<A-z_9 .~+\xc3\xa9\n"},
                                        {.name = "s", .value = ""}};
    form_write(&out, fields, COUNT(fields));
    assert_int_equal(form_length(fields, COUNT(fields)), out.length);
    assert_text(out.data, "r=%3cA-z_9%20%2e%7e%2b%c3%a9%0a&s=");
}

TEST(a_long_list_in_a_header_is_read_without_memory)
{
    struct buffer text = {.arena = arena};
    buffer_add(&text, "GET / HTTP/1.0\r\nAccept: ");
    for (int i = 0; i < 8000; i++)
        buffer_add(&text, "a,");
    buffer_add(&text, "text/html;q=0.5\r\n\r\n");
    struct http_request request = read_text(text.data, HTTP_COMPLETE);
    struct arena unused = {0};
    request.arena = &unused;
    assert_int_equal(http_quality(&request, "text/html"), 500);
    assert_false(http_keeps_alive(&request));
    assert_null(unused.blocks);
}

TEST(the_version_and_the_connection_header_decide_on_keep_alive)
{
    static const struct {
        const char *rest;
        bool keeps_alive;
    } cases[] = {
        {"1\r\n", true},
        {"1\r\nConnection:\r\n", true},
        {"1\r\nConnection: closed, not-close\r\n", true},
        {"1\r\nConnection: close\r\n", false},
        {"1\r\nConnection: TE ,\tCLOSE , a\r\n", false},
        {"1\r\nConnection: keep-alive\r\nConnection: close\r\n", false},
        {"0\r\n", false},
        {"0\r\nConnection: a,, Keep-Alive\r\n", true},
        {"0\r\nConnection: keep-alive, close\r\n", false},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct http_request request = read_text(
            text_join(arena, "GET / HTTP/1.", cases[i].rest, "Host: h\r\n\r\n"), HTTP_COMPLETE);
        assert_int_equal(http_keeps_alive(&request), cases[i].keeps_alive);
    }
}

TEST(a_types_quality_is_its_weight_in_accept)
{
    static const struct {
        const char *accept;
        int quality;
    } cases[] = {
        {"", -1},
        {"*/*, text/*", -1},
        {"text/htmlx, xtext/html, a/b;text/html", -1},
        {"text/html", 1000},
        {" , ;,a/b;q=0.1 ,TEXT/HTML", 1000},
        {"text/html;q=1.000", 1000},
        {"text/html;q=0", 0},
        {"text/html;q=0.001", 1},
        {"text/html ; level=1 ;\tQ=0.57, a/b;q=0.9", 570},
        {"a/b\r\nAccept: text/html;q=0.5", 500},
        {"text/html;freq=0.5", 1000},
        {"text/html;q=2", 1000},
        {"text/html;q=-1", 1000},
        {"text/html;q=nan", 1000},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct http_request request = read_text(
            text_join(arena, POST "Accept: ", cases[i].accept, "\r\n\r\n"), HTTP_COMPLETE);
        assert_int_equal(http_quality(&request, "text/html"), cases[i].quality);
    }
    struct http_request request = read_text(POST "\r\n", HTTP_COMPLETE);
    assert_int_equal(http_quality(&request, "*/*"), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_framing_gives_the_same_body),
        cmocka_unit_test(what_is_ambiguous_or_malformed_is_refused),
        cmocka_unit_test(a_body_that_is_too_large_is_known_before_it_comes),
        cmocka_unit_test(all_but_the_body_is_bounded_too),
        cmocka_unit_test(a_client_that_waits_is_told_once_to_go_on),
        cmocka_unit_test(no_byte_is_read_twice),
        cmocka_unit_test(a_type_may_have_parameters),
        cmocka_unit_test(a_response_to_head_has_the_length_but_not_the_body),
        cmocka_unit_test(a_form_is_read_leniently),
        cmocka_unit_test(a_form_is_written_with_lower_case_escapes),
        cmocka_unit_test(a_long_list_in_a_header_is_read_without_memory),
        cmocka_unit_test(the_version_and_the_connection_header_decide_on_keep_alive),
        cmocka_unit_test(a_types_quality_is_its_weight_in_accept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
