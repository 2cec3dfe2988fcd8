/* RRP sessions. */
#include "common/base/text.h"
#include "tests/fuzz/serve.h"

#include <stdlib.h>
#include <string.h>

#define END "\r\n.\r\n"

static bool judge(const struct session *session)
{
    const char *text = buffer_text(&session->reply), *end = strstr(text, END);
    if (session->reply.length == 0) {
        REQUIRE(session->closing && session->input_ended);
        return false;
    }
    REQUIRE(end && end + strlen(END) == text + session->reply.length);
    REQUIRE(serve_is_lines(text) && fuzz_is_printable(text, "\r\n"));
    long code = strtol(text, NULL, 10);
    REQUIRE(strspn(text, TEXT_DIGITS) == 3 && text[3] == ' ' && code == session->entry.code);
    REQUIRE((code >= 200 && code <= 220) || (code >= 500 && code <= 557));
    REQUIRE(session->closing || (code != 220 && code != 520 && code != 521));
    REQUIRE(session->logged_in || code >= 220);
    for (const char *line = strchr(text, '\n') + 1; line < end; line = strchr(line, '\n') + 1)
        REQUIRE(line[strcspn(line, ":\r")] == ':');
    return code == 200 && !text_equal(session->entry.command, "STATUS");
}

void fuzz_one(struct fuzz_input input)
{
    serve_input(input, "rrp", judge);
}
