#include "tests/fuzz/serve.h"

#include "common/base/text.h"
#include "common/registry/schema/tables.h"
#include "tests/fuzz/scratch.h"

#include <string.h>

struct run {
    struct arena *arena;
    const char *protocol;
    serve_judge *judge;
    bool has_tls;
    size_t piece;
    const char *records; /* NULL if refusals are not to be watched */
    bool logged_in;
    struct buffer replies;
};

/* All records but those that a refusal may leave. */
static const char *records_now(struct arena *arena)
{
    static const struct table *const ignored[] = {&receipt_table, &guesses_table, NULL};
    return scratch_records(arena, ignored);
}

static void check_log_line(const struct session *session, const char *line)
{
    REQUIRE(fuzz_count(line, '\n') <= 1 && (*line || session->reply.length == 0));
    const char *mark = strstr(line, " login=failed"), *reason = strstr(line, " reason=\"");
    REQUIRE((mark && (!reason || mark < reason)) == session->entry.login_failed);
}

static void take_reply(const struct session *session, const char *log, void *context)
{
    struct run *run = context;
    REQUIRE(session->closing || session->request_length > 0);
    check_log_line(session, log);
    if (session->logged_in)
        run->logged_in = true;
    bool may_change = run->judge(session);
    if (run->records && session->logged_in) {
        const char *before = run->records;
        run->records = records_now(run->arena);
        REQUIRE(may_change || text_equal(before, run->records));
    }
    buffer_append(&run->replies, session->reply.data, session->reply.length);
}

static void serve_connections(struct run *run, struct fuzz_input input)
{
    struct scratch_client client = {run->protocol, run->has_tls, run->piece, take_reply, run};
    run->replies.arena = run->arena;
    for (size_t left = SCRATCH_CONNECTION_LIMIT; left > 0;) {
        struct fuzz_input part = scratch_split(&input, &left);
        scratch_connect(&client, part.bytes, part.length);
    }
}

static struct run in_pieces(struct run run, struct fuzz_input input)
{
    run.piece = 1 + input.length % 7;
    return run;
}

static void require_same_replies(const struct run *one, const struct run *other)
{
    REQUIRE(one->replies.length == other->replies.length);
    REQUIRE(memcmp(buffer_text(&one->replies), buffer_text(&other->replies), one->replies.length) ==
            0);
}

void serve_input(struct fuzz_input input, const char *protocol, serve_judge *judge)
{
    static const char *first_records;
    if (!first_records) {
        static struct arena lasting;
        scratch_open();
        scratch_save();
        first_records = records_now(&lasting);
    }
    struct run whole = {input.arena, protocol, judge, .piece = SIZE_MAX};
    struct run pieces = in_pieces(whole, input);
    whole.records = first_records;

    serve_connections(&whole, input);
    if (!text_equal(whole.records, first_records))
        scratch_check(input.arena);
    if (whole.logged_in)
        scratch_put_back(input.arena);
    serve_connections(&pieces, input);
    if (pieces.logged_in)
        scratch_put_back(input.arena);
    require_same_replies(&whole, &pieces);
}

void serve_public_input(struct fuzz_input input, const char *protocol, bool has_tls,
                        serve_judge *judge)
{
    struct run whole = {input.arena, protocol, judge, has_tls, .piece = SIZE_MAX};
    struct run pieces = in_pieces(whole, input);
    serve_connections(&whole, input);
    serve_connections(&pieces, input);
    require_same_replies(&whole, &pieces);
}

bool serve_is_lines(const char *text)
{
    do {
        const char *end = strstr(text, "\r\n");
        if (!end || text_has_control(text, (size_t)(end - text)))
            return false;
        text = end + 2;
    } while (*text);
    return true;
}
