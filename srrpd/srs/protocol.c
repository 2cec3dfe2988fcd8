#include "srrpd/srs/protocol.h"

#include "common/base/text.h"
#include "srrpd/http/response.h"
#include "srrpd/srs/exchange.h"

static bool frame(struct session *session)
{
    struct exchange *exchange = session->state;
    /* The session starts a new deadline after each reply, which must not count "100 Continue". */
    if (!exchange->http.arena)
        exchange->deadline = session->deadline;
    session->deadline = exchange->deadline;
    exchange->http.arena = &session->lasting;
    exchange->http.body_limit = ENVELOPE_BODY_LIMIT;
    exchange->progress =
        http_read(&exchange->http, buffer_text(&session->input), session->input.length);
    session->request_length = exchange->progress == HTTP_COMPLETE ? exchange->http.length : 0;
    return exchange->progress != HTTP_INCOMPLETE;
}

static void refuse_by_http(struct session *session, int status, const char *cause)
{
    const struct exchange *exchange = session->state;
    envelope_write_refusal(&session->reply, &exchange->http, status, cause);
    session->entry.code = status;
    session->entry.reason = cause;
}

/* Returns whether the input is a POST that can be given a signed reply. Otherwise it has replied.
 */
static bool check_http(struct session *session, const struct exchange *exchange)
{
    if (exchange->progress == HTTP_INVALID)
        refuse_by_http(session, exchange->http.status, exchange->http.fault);
    else if (exchange->progress == HTTP_INCOMPLETE && session->timed_out)
        refuse_by_http(session, HTTP_REQUEST_TIMEOUT,
                       arena_format(&session->arena,
                                    "the request did not arrive within request-timeout, %d s",
                                    (int)session->service->config.request_timeout));
    else if (exchange->progress == HTTP_INCOMPLETE)
        refuse_by_http(session, HTTP_BAD_REQUEST,
                       "the connection ended in the middle of the request");
    else if (!text_equal(exchange->http.method, "POST"))
        refuse_by_http(session, HTTP_METHOD_NOT_ALLOWED, "the SRS takes only POST");
    else
        return true;
    return false;
}

static void parse(struct session *session)
{
    struct exchange *exchange = session->state;
    session->closing = exchange->progress != HTTP_AWAITS_CONTINUE;
    session->refused_early = exchange->progress != HTTP_COMPLETE;
    if (!session->closing)
        buffer_add(&session->reply, HTTP_CONTINUE);
    if (!session->closing || session->input.length == 0 || !check_http(session, exchange))
        return;

    exchange_start(exchange, session);
}

static void advance(struct session *session)
{
    exchange_advance(session->state);
}

static void render(struct session *session)
{
    const struct exchange *exchange = session->request;
    struct session_entry *entry = &session->entry;
    if (!exchange)
        return;
    if (exchange->signing.fault) {
        refuse_by_http(session, HTTP_SERVICE_UNAVAILABLE,
                       "the registry cannot sign its reply; send the request again later");
        entry->reason = session->service->fault ? session->service->fault : exchange->signing.fault;
        entry->server_error = true;
        return;
    }
    envelope_write(&session->reply, exchange->signed_texts.reply,
                   exchange->signed_texts.reply_signature);
    /* Each action has had a line of its own. */
    if (!exchange->error.id)
        return;
    entry->code = error_log_code(&exchange->error);
    entry->error = exchange->error.id;
    if (entry->login_failed)
        entry->reason = exchange->error.description;
}

static void end(struct session *session)
{
    struct exchange *exchange = session->state;
    job_forget(&exchange->job);
    perform_end(&exchange->performance);
    arena_free(&exchange->step_arena);
}

const struct protocol srs_protocol = {
    .name = "srs",
    .rules = RULE_NO_CLUSTERS | RULE_NO_RESTRICTED_ADDRESSES |
             RULE_DOCUMENTATION_ADDRESSES_BY_SETTING | RULE_NO_TRANSFER_IN_ADD_GRACE |
             RULE_TRANSFER_IN_REDEMPTION | RULE_NO_UPDATES_WHEN_LAPSED,
    .state_size = sizeof(struct exchange),
    .input_budget = BUDGET_OF_LARGE_REQUESTS,
    .too_busy =
        "HTTP/1.1 503 Service Unavailable\r\nContent-Length: 0\r\nConnection: close\r\n\r\n",
    .frame = frame,
    .parse = parse,
    .advance = advance,
    .render = render,
    .end = end,
};
