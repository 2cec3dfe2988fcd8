/*
 * The client. The first byte is R for a server's reply, F for a request file, or W for a command
 * line whose words end in a NUL or a bar.
 */
#include "common/base/text.h"
#include "tests/fuzz/fuzz.h"
#include "tools/srrp/reply.h"
#include "tools/srrp/request.h"

#include <string.h>

static void fuzz_reply(struct fuzz_input input)
{
    struct reply reply = {0}, again;
    struct buffer text = {.arena = input.arena}, json = text;
    /* A reply with an odd length gets its NUL here, so that seeds can be plain text. */
    const char *bytes = arena_copy(input.arena, input.bytes, input.length);
    size_t length = input.length + input.length % 2;
    if (reply_parse(input.arena, bytes, length, &reply)) {
        REQUIRE(reply_class(&reply) == REPLY_NONE);
        return;
    }
    REQUIRE(memchr(bytes, '\0', length) && reply.code >= 200 && reply.code < 500);
    REQUIRE(fuzz_is_printable(reply_summarize(input.arena, &reply), ""));
    reply_write_json(&(struct json){.out = &json}, &reply);
    REQUIRE(fuzz_is_printable(json.data, "") && *json.data == '{');
    REQUIRE(json.data[json.length - 1] == '}');
    reply_write_text(&text, &reply);
    REQUIRE(fuzz_is_printable(text.data, "\n"));
    REQUIRE(!reply_parse(input.arena, text.data, text.length + 1, &again));
    REQUIRE(again.code == reply.code && again.body.count == reply.body.count);
}

/* The server must read just the attributes that the client holds. */
static void check_request(struct arena *arena, struct request *request)
{
    if (request_identify(arena, request, "fresh"))
        return;
    REQUIRE(!wire_is_write(request->command) ||
            (wire_get(&request->body, "request-id") && !wire_is_read(request->command)));
    struct buffer sent = request_render(arena, request);
    for (size_t i = 0; i < sent.length; i++)
        REQUIRE(wire_is_end(sent.data[i]) == (i == sent.length - 1));
    struct wire_header header;
    struct wire_message body = {0};
    char *rest = sent.data;
    size_t line = 0;
    REQUIRE(wire_parse_header(arena, text_next_line(&rest), &header) && header.supported);
    REQUIRE(text_equal(header.command, request->command));
    REQUIRE(wire_parse_body(arena, rest, &body, &line) == WIRE_VALID);
    REQUIRE(body.count == request->body.count);
    for (size_t i = 0; i < body.count; i++)
        REQUIRE(text_equal(body.pairs[i].name, request->body.pairs[i].name) &&
                text_equal(body.pairs[i].value, request->body.pairs[i].value));
}

static void fuzz_request_file(struct fuzz_input input)
{
    struct request request = {0};
    char *text = fuzz_file(input);
    if (text && !request_parse_file(input.arena, text, &request))
        check_request(input.arena, &request);
}

static void fuzz_words(struct fuzz_input input)
{
    struct request request = {0};
    struct list words = {0};
    char *text = arena_copy(input.arena, input.bytes, input.length);
    for (char *word = text; word < text + input.length; word += strlen(word) + 1) {
        word[strcspn(word, "|")] = '\0';
        list_add(input.arena, &words, word);
    }
    if (request_parse_words(input.arena, &words, &request))
        return;
    REQUIRE(request.body.count <= words.count - 2 && !wire_get(&request.body, "registrar-auth"));
    check_request(input.arena, &request);
}

void fuzz_one(struct fuzz_input input)
{
    static void (*const targets[])(struct fuzz_input) = {fuzz_reply, fuzz_request_file, fuzz_words};
    targets[fuzz_select(&input, "RFW")](input);
}
