#include "srrpd/rdap/protocol.h"

#include "common/base/text.h"
#include "srrpd/http/preference.h"
#include "srrpd/rdap/look_up.h"
#include "srrpd/rdap/reply.h"
#include "srrpd/rdap/route.h"
#include "srrpd/session/request.h"

#include <time.h>

/* Requests and answers are small, and anyone may connect, so the wait for each is short. */
#define REQUEST_SECONDS_LIMIT 10

/* xinetd's limits count connections, so a one-shot process must not answer without end. */
#define ONE_SHOT_REQUEST_LIMIT 100
#define ONE_SHOT_SECONDS_LIMIT 60

#define RETRY_SECONDS_WHEN_UNAVAILABLE 5

struct connection_state {
    int64_t answered, first_asked;

    /* Of the current request. */
    struct http_request http;
    enum http_progress progress;
    int64_t retry_after;
    bool is_preflight;
};

static int64_t timeout(const struct config *config, bool is_idle)
{
    if (is_idle)
        return config->keep_alive_timeout;
    return config->request_timeout < REQUEST_SECONDS_LIMIT ? config->request_timeout
                                                           : REQUEST_SECONDS_LIMIT;
}

static bool frame(struct session *session)
{
    struct connection_state *state = session->state;
    if (session->input.length > 0)
        session->may_idle = true;
    state->http.arena = &session->arena;
    state->progress = http_read(&state->http, buffer_text(&session->input), session->input.length);
    session->request_length = state->progress == HTTP_COMPLETE ? state->http.length : 0;
    return state->progress != HTTP_INCOMPLETE;
}

static bool has_method(const struct connection_state *state, const char *method)
{
    return text_equal(state->http.method, method);
}

static void refuse_incomplete(const struct session *session, struct query *query)
{
    if (session->cut_short)
        query_refuse(query, HTTP_SERVICE_UNAVAILABLE, session->cut_short);
    else if (session->timed_out)
        query_refuse(query, HTTP_REQUEST_TIMEOUT,
                     arena_format(query->arena, "the request did not arrive within %d s",
                                  (int)timeout(query->config, false)));
    else
        query_refuse(query, HTTP_BAD_REQUEST, "the connection ended in the middle of the request");
}

static void check_http(const struct session *session, struct query *query)
{
    const struct connection_state *state = session->state;
    if (state->progress == HTTP_INVALID)
        query_refuse(query, state->http.status, state->http.fault);
    else if (state->progress == HTTP_INCOMPLETE)
        refuse_incomplete(session, query);
    else if (!has_method(state, "GET") && !has_method(state, "HEAD") &&
             !has_method(state, "OPTIONS"))
        query_refuse(query, HTTP_METHOD_NOT_ALLOWED, "RDAP takes only GET and HEAD");
    else if (state->progress != HTTP_COMPLETE)
        query_refuse(query, HTTP_BAD_REQUEST, "an RDAP request has no body");
}

static bool may_keep_alive(const struct session *session, int64_t now)
{
    const struct connection_state *state = session->state;
    const struct service *service = session->service;
    bool has_done_enough =
        !service_is_resident(service) && (state->answered + 1 >= ONE_SHOT_REQUEST_LIMIT ||
                                          now - state->first_asked >= ONE_SHOT_SECONDS_LIMIT);
    return state->progress == HTTP_COMPLETE && !session->timed_out && !has_done_enough &&
           service->config.keep_alive_timeout > 0 && http_keeps_alive(&state->http);
}

/* A connection that ends between two requests gets no reply, nor does one that is closed unused. */
static bool has_request(const struct session *session)
{
    const struct connection_state *state = session->state;
    return state->http.length > 0 || (state->answered == 0 && session->timed_out);
}

static struct query *start_query(struct session *session)
{
    struct query *query = arena_allocate(&session->arena, sizeof *query);
    *query = (struct query){
        .arena = &session->arena, .config = &session->service->config, .now = time(NULL)};
    return query;
}

static void parse(struct session *session)
{
    struct connection_state *state = session->state;
    session->closing = true;
    session->refused_early = state->progress != HTTP_COMPLETE;
    if (!has_request(session))
        return;
    struct query *query = session->request = start_query(session);
    if (state->answered == 0)
        state->first_asked = query->now;
    session->closing = !may_keep_alive(session, query->now);
    state->retry_after = request_count_public(session);
    if (state->retry_after > 0)
        query_refuse(query, HTTP_TOO_MANY_REQUESTS,
                     arena_format(query->arena,
                                  "too many look-ups from this address, which may make %d a "
                                  "minute; try again in %d s",
                                  (int)query->config->peer_rate_limit, (int)state->retry_after));
    if (session->service->fault)
        query_refuse(query, HTTP_SERVICE_UNAVAILABLE, RDAP_FAILURE);
    check_http(session, query);
    bool is_valid_http =
        route_read(query, &state->http, session->has_tls) && state->progress == HTTP_COMPLETE;
    /* A script learns of any other problem from the request that follows its browser's OPTIONS. */
    state->is_preflight = is_valid_http && has_method(state, "OPTIONS");
    if (!query->problem.status && query->kind != QUERY_HELP && !state->is_preflight)
        session->job = (struct session_job){.work = look_up_run, .mode = STORE_READ};
}

/* A registrar is logged by its id, since what was asked for may be any text. */
static void note_in_log(struct session *session, const struct query *query, int status)
{
    static const char commands[][sizeof "nameservers"] = {
        [QUERY_HELP] = "help",           [QUERY_DOMAIN] = "domain",
        [QUERY_HOST] = "nameserver",     [QUERY_REGISTRAR] = "entity",
        [QUERY_ADDRESS] = "nameservers", [QUERY_TYPED_NAME] = "search"};
    struct session_entry *entry = &session->entry;
    entry->code = status;
    if (query->kind != QUERY_NONE)
        entry->command = commands[query->kind];
    if (query->kind != QUERY_REGISTRAR)
        entry->object = query->subject;
    else if (query->registrar)
        entry->object = query->registrar->id;
    if (session->service->fault) {
        entry->reason = session->service->fault;
        entry->server_error = true;
    } else if (session->refused_early && !entry->reason) {
        entry->reason = query->problem.description;
    }
}

static void render(struct session *session)
{
    struct connection_state *state = session->state;
    struct query *query = session->request;
    if (!query)
        return;
    session->closing |= session->service->is_stopping;
    if (session->job.work)
        look_up_conclude(query, &session->call);
    struct reply_manner manner = {.head_only = has_method(state, "HEAD"),
                                  .keeps_alive = !session->closing,
                                  .retry_after = state->retry_after};
    if (query->problem.status == HTTP_SERVICE_UNAVAILABLE)
        manner.retry_after = RETRY_SECONDS_WHEN_UNAVAILABLE;
    if (state->is_preflight)
        note_in_log(session, query, reply_write_options(&session->reply, manner));
    else
        note_in_log(session, query, reply_write(&session->reply, query, manner));
    *state = (struct connection_state){.answered = state->answered + 1,
                                       .first_asked = state->first_asked};
}

static void write_too_busy(struct session *session)
{
    struct query *query = start_query(session);
    query_refuse(query, HTTP_SERVICE_UNAVAILABLE, "too many connections; try again later");
    reply_write(&session->reply, query,
                (struct reply_manner){.retry_after = RETRY_SECONDS_WHEN_UNAVAILABLE});
}

const struct protocol rdap_protocol = {
    .name = "rdap",
    .state_size = sizeof(struct connection_state),
    .input_budget = BUDGET_OF_PUBLIC,
    .keeps_connection = true,
    .timeout = timeout,
    .write_too_busy = write_too_busy,
    .frame = frame,
    .parse = parse,
    .render = render,
};
