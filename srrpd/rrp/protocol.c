#include "srrpd/rrp/protocol.h"

#include "common/base/escape.h"
#include "common/base/text.h"
#include "common/registry/operations/old_name.h"
#include "common/wire/wire.h"
#include "srrpd/rrp/codes.h"
#include "srrpd/rrp/frame.h"
#include "srrpd/rrp/parse.h"
#include "srrpd/rrp/reply.h"
#include "srrpd/rrp/values.h"
#include "srrpd/session/session_limit.h"

#include <string.h>
#include <sys/stat.h>
#include <time.h>

#define LOGIN_TRIES 2
#define REFUSALS_BEFORE_LOGIN 10

/* The state of a connection. */
struct rrp_state {
    struct rrp_frame frame;
    struct login login; /* its id is NULL until the client has logged in */
    int failed_logins, refusals_before_login;
    struct session_count count;
};

/* The session's `request`. */
struct exchange {
    struct rrp_state *state;
    struct rrp_request request;
};

static void greet(struct session *session)
{
    /* The program's own time stamp: compiling one in would make builds differ. */
    struct stat program;
    struct tm built;
    char date[64] = "";
    time_t time = stat("/proc/self/exe", &program) == 0 ? program.st_mtime : 0;
    strftime(date, sizeof date, "%a %b %d %H:%M:%S UTC %Y", gmtime_r(&time, &built));
    escape_ascii(&session->reply, session->service->config.name);
    buffer_join(&session->reply, " RRP Server version " RRP_VERSION "\r\n", date, "\r\n.\r\n");
    session->may_idle = true;
}

static bool frame(struct session *session)
{
    struct rrp_state *state = session->state;
    rrp_frame_scan(&state->frame, &session->input);
    session->request_length = state->frame.scanned;
    return state->frame.ending != RRP_OPEN;
}

static void leave_session_limit(struct session *session)
{
    struct rrp_state *state = session->state;
    session_limit_leave(&state->count);
}

static void execute(struct call *call, void *argument)
{
    struct exchange *exchange = argument;
    struct rrp_request *request = &exchange->request;
    request->outcome = (struct rrp_outcome){0};
    /* The names were read first, so a fault in one goes before that of any other value. */
    if (!old_name_confirm_all(call)) {
        request->code = 0;
        return;
    }
    if (call_raise_refusal(call, request->bad_value) &&
        session_limit_enter(call, &exchange->state->count) && request->command->execute)
        request->command->execute(call, request);
}

/*
 * Every command checks the login again, so a suspension or a new secret reaches open connections.
 */
static void plan_job(struct session *session, struct rrp_request *request)
{
    const struct rrp_state *state = session->state;
    bool logging_in = rrp_is_verb(request, "SESSION"), logged_in = state->login.id != NULL;
    if (logging_in == logged_in) {
        rrp_refuse(request, 547, "SESSION must come first, and once");
        return;
    }
    rrp_read_values(request);
    request->bad_value = call_postpone_refusal(request->call);
    request->login = state->login;
    if (logging_in)
        request->login = (struct login){.id = rrp_value(request, RRP_ID),
                                        .secret = rrp_value(request, RRP_PASSWORD)};
    /* A login is a read, unless it also changes the password. */
    enum store_mode mode =
        rrp_value(request, RRP_NEW_PASSWORD) ? STORE_WRITE : request->command->mode;
    session->job = (struct session_job){.work = execute, .mode = mode, .login = &request->login};
}

/* Returns false if there is no whole request. Such a connection cannot be brought back in step. */
static bool check_ending(struct session *session, struct rrp_request *request)
{
    const struct rrp_state *state = session->state;
    const struct config *config = &session->service->config;
    if (state->frame.ending == RRP_ENDED)
        return true;
    session->closing = session->refused_early = true;
    if (state->frame.ending == RRP_LONG_LINE)
        return rrp_refuse(request, 507, "a line is longer than the limit of %zu bytes",
                          WIRE_LINE_LIMIT);
    if (state->frame.ending == RRP_TOO_LONG)
        return rrp_refuse(request, 507, "the request is longer than the limit of %zu bytes",
                          WIRE_REQUEST_LIMIT);
    if (session->input_ended)
        return rrp_refuse(request, 507, "the request has no closing dot, and was not run");
    if (session->cut_short)
        return rrp_refuse(request, 520, "%s", session->cut_short);
    if (session_is_idle(session))
        return rrp_refuse(request, 520, "idle for %d s", (int)config->idle_timeout);
    return rrp_refuse(request, 520, "the request did not end within %d s",
                      (int)config->request_timeout);
}

static bool has_hung_up(const struct session *session)
{
    const struct rrp_state *state = session->state;
    return state->frame.ending == RRP_OPEN && session->input_ended &&
           strspn(buffer_text(&session->input), TEXT_BLANKS "\r\n") == session->input.length;
}

static void parse(struct session *session)
{
    struct rrp_state *state = session->state;
    if (has_hung_up(session)) {
        session->closing = true;
        return;
    }
    struct exchange *exchange = session->request =
        arena_allocate(&session->arena, sizeof *exchange);
    struct rrp_request *request = &exchange->request;
    exchange->state = state;
    request->call = &session->call;
    bool parsed = check_ending(session, request) &&
                  rrp_parse(request, session->input.data, state->frame.body_length);
    state->frame = (struct rrp_frame){0};
    if (parsed && rrp_is_verb(request, "QUIT"))
        request->outcome.code = 220;
    else if (parsed)
        plan_job(session, request);
}

static int choose_code(const struct session *session, const struct rrp_request *request)
{
    const struct rrp_state *state = session->state;
    enum result result = session->call.result;
    if (result == RESULT_OK && request->outcome.code)
        return request->outcome.code;
    if (result == RESULT_FAILED && rrp_is_verb(request, "SESSION"))
        return 420;
    if (result == RESULT_OK || call_is_temporary(result))
        return rrp_code_of_result(result);
    /* A login that was refused ends an open session, and comes before any fault of the request. */
    if (session->job.work && !session->logged_in)
        return state->login.id ? 520 : rrp_code_of_result(result);
    return request->code ? request->code : rrp_code_of_result(result);
}

/* For a connection that had not logged in: notes its login, or counts its refusal. */
static void follow_login(struct session *session, const struct rrp_request *request, int code)
{
    struct rrp_state *state = session->state;
    if (rrp_is_verb(request, "SESSION") && code == 200) {
        state->login = (struct login){.id = arena_string(&session->lasting, request->login.id),
                                      .hash = arena_string(&session->lasting, request->login.hash)};
        return;
    }
    leave_session_limit(session);
    if (rrp_is_verb(request, "SESSION") && code >= 500)
        state->failed_logins++;
    else
        state->refusals_before_login++;
    if (state->failed_logins >= LOGIN_TRIES ||
        state->refusals_before_login >= REFUSALS_BEFORE_LOGIN)
        session->closing = true;
}

static void render(struct session *session)
{
    const struct rrp_state *state = session->state;
    const struct exchange *exchange = session->request;
    if (!exchange)
        return;
    const struct rrp_request *request = &exchange->request;
    int code = rrp_write_reply(&session->reply, request, choose_code(session, request));
    if (code == 220 || code == 420 || code == 520 || code == 521)
        session->closing = true;
    if (!state->login.id)
        follow_login(session, request, code);
    if (state->login.id)
        session->entry.registrar = state->login.id;
    /*
     * Before the reply is sent, so that a client which has been told to go can come straight back.
     */
    if (session->closing)
        leave_session_limit(session);
    session->entry.code = code;
    session->entry.command = request->verb ? request->verb->name : NULL;
    session->entry.object = session->logged_in ? request->values.name : NULL;
}

const struct protocol rrp_protocol = {
    .name = "rrp",
    .rules = RULE_NO_CHANGES_ON_HOLD | RULE_NO_CHANGES_IN_TRANSFER | RULE_NO_RENEWAL_IN_TRANSFER |
             RULE_NO_RESTRICTED_ADDRESSES | RULE_ONE_HOST_TO_AN_ADDRESS | RULE_ONLY_ADDED_HOSTS |
             RULE_NO_CLUSTERS,
    .keeps_connection = true,
    .state_size = sizeof(struct rrp_state),
    .too_busy = "521 Too many sessions open. Server closing connection\r\n.\r\n",
    .greet = greet,
    .frame = frame,
    .parse = parse,
    .render = render,
    .end = leave_session_limit,
};
