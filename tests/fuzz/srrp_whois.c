/* Sessions of the two one-shot protocols. The first byte is S for SRRP, or W for WHOIS. */
#include "common/base/text.h"
#include "tests/fuzz/serve.h"
#include "tools/srrp/reply.h"

#include <string.h>

static bool judge_srrp(const struct session *session)
{
    const char *text = buffer_text(&session->reply);
    size_t length = session->reply.length;
    REQUIRE(session->closing);
    if (length == 0)
        return false;
    bool marked = wire_is_end(session->input.data[session->request_length - 1]);
    REQUIRE(strlen(text) == length - marked);
    REQUIRE(serve_is_lines(text) && fuzz_is_printable(text, "\r\n"));

    struct arena arena = {0};
    struct reply reply;
    REQUIRE(!reply_parse(&arena, text, strlen(text) + 1, &reply));
    REQUIRE(reply.code == session->entry.code);
    REQUIRE(reply.code == 200 || (reply.code >= 400 && reply.code <= 415));
    REQUIRE(reply.code == 200 ? session->logged_in : wire_get(&reply.body, "text") != NULL);
    REQUIRE(!wire_get(&reply.body, "domain-auth") && !wire_get(&reply.body, "registrar-auth"));
    arena_free(&arena);
    return reply.code == 200 && wire_is_write(session->entry.command);
}

static bool judge_whois(const struct session *session)
{
    const char *text = buffer_text(&session->reply);
    REQUIRE(session->closing && strlen(text) == session->reply.length);
    REQUIRE(session->input.length == 0 ? !*text : serve_is_lines(text));
    REQUIRE(text_starts(text, "Error: ") == (session->entry.code == 404));
    REQUIRE(session->entry.code == 200 || fuzz_is_printable(text, "\r\n"));
    return false;
}

void fuzz_one(struct fuzz_input input)
{
    if (fuzz_select(&input, "SW") == 0)
        serve_input(input, "srrp", judge_srrp);
    else
        serve_input(input, "whois", judge_whois);
}
