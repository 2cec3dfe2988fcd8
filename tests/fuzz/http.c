/* HTTP requests, whole and in pieces, and the forms in their bodies. */
#include "common/base/text.h"
#include "srrpd/http/form.h"
#include "srrpd/http/request.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

#define BODY_LIMIT 1000
#define FIELD_LIMIT 8

static enum http_progress feed(struct http_request *request, struct fuzz_input input, size_t piece)
{
    *request = (struct http_request){.arena = input.arena, .body_limit = BODY_LIMIT};
    bool told_to_continue = false;
    for (size_t length = 0;;) {
        length += piece < input.length - length ? piece : input.length - length;
        enum http_progress progress = http_read(request, input.bytes, length);
        if (progress == HTTP_AWAITS_CONTINUE) {
            REQUIRE(!told_to_continue && request->body.length == 0);
            told_to_continue = true;
            progress = HTTP_INCOMPLETE;
        }
        REQUIRE(request->length <= length && request->body.length <= BODY_LIMIT);
        REQUIRE(progress != HTTP_INCOMPLETE || request->length == length);
        if (progress != HTTP_INCOMPLETE || length == input.length)
            return progress;
    }
}

/* What is read, written and read again stays the same. */
static void check_form(struct arena *arena, const char *bytes, size_t length)
{
    struct form_field fields[FIELD_LIMIT], again[FIELD_LIMIT];
    struct buffer out = {.arena = arena};
    size_t count = form_read(arena, bytes, length, fields, FIELD_LIMIT);
    for (size_t i = 0; i < count; i++)
        REQUIRE(fields[i].length <= length && fields[i].value[fields[i].length] == '\0');
    form_write(&out, fields, count);
    REQUIRE(form_length(fields, count) == out.length);
    REQUIRE(text_word_length(buffer_text(&out), "-_%=&") == out.length);
    REQUIRE(form_read(arena, out.data, out.length, again, FIELD_LIMIT) == count);
    for (size_t i = 0; i < count; i++)
        REQUIRE(text_equal(fields[i].name, again[i].name) &&
                text_equal(fields[i].value, again[i].value));
}

static void check_complete(const struct http_request *request)
{
    const char *length = http_header(request, "content-length");
    bool is_chunked = http_header(request, "transfer-encoding");
    int64_t number = 0;
    REQUIRE(fuzz_is_printable(request->method, "") && *request->method && *request->target);
    REQUIRE(!text_has_control(request->target, strlen(request->target)));
    REQUIRE(!length || !is_chunked);
    for (; length && *length; length++)
        number = number * 10 + (*length - '0');
    REQUIRE(is_chunked || (size_t)number == request->body.length);
    REQUIRE(!http_has_type(request, FORM_TYPE) || http_header(request, "content-type"));
    check_form(request->arena, request->body.data, request->body.length);
}

void fuzz_one(struct fuzz_input input)
{
    struct http_request whole, pieces;
    enum http_progress progress = feed(&whole, input, SIZE_MAX);
    REQUIRE(feed(&pieces, input, 1 + input.length % 7) == progress);
    REQUIRE(whole.length == pieces.length && text_equal(whole.fault, pieces.fault));
    REQUIRE(whole.body.length == pieces.body.length);
    REQUIRE(memcmp(buffer_text(&whole.body), buffer_text(&pieces.body), whole.body.length) == 0);
    if (progress == HTTP_INVALID)
        REQUIRE(whole.status >= 400 && whole.status <= 499 && fuzz_is_printable(whole.fault, ""));
    else if (progress == HTTP_COMPLETE)
        check_complete(&whole);
    else
        check_form(input.arena, input.bytes, input.length);
}
