/* The banner, and the state of a connection: logging in, timing out, and closing. */
#include "srrpd/rrp/rrp.h"

#include "common/base/escape.h"
#include "common/base/text.h"
#include "srrpd/session/session_limit.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define LOGIN_TRIES 2
#define REFUSALS_BEFORE_LOGIN 10
#define PASSWORD_LEAST 4
#define PASSWORD_MOST 128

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

static void free_seat(struct session *session)
{
    struct rrp_state *state = session->state;
    if (state->seated)
        close(state->seat);
    state->seated = false;
}

static bool take_seat(struct rrp_request *request)
{
    struct rrp_state *state = request->session->state;
    struct call *call = &request->call;
    if (!state->seated)
        state->seat = seat_take(call->arena, call->config, request->login.id);
    if (state->seat == SEAT_FAILED)
        return call_refuse(call, RESULT_FAILED, "cannot lock the folder of %s: %s",
                           call->config->path, strerror(errno));
    state->seated = state->seat != SEAT_NONE_FREE;
    return state->seated ||
           rrp_refuse(request, 521, "session-limit is %d", (int)call->config->session_limit);
}

static bool is_password(const char *text)
{
    size_t length = 0;
    while (text[length] >= ' ' && text[length] <= '~')
        length++;
    return !text[length] && length >= PASSWORD_LEAST && length <= PASSWORD_MOST;
}

void rrp_session(struct rrp_request *request)
{
    const char *chosen = rrp_value(request, RRP_NEW_PASSWORD);
    if (chosen && !is_password(chosen))
        rrp_refuse(request, 506, "-NewPassword must be %d to %d printable ASCII characters",
                   PASSWORD_LEAST, PASSWORD_MOST);
    else if (take_seat(request) && chosen)
        registrar_choose_auth(&request->call, &request->login, chosen);
}

static bool is_verb(const struct rrp_request *request, const char *name)
{
    return request->verb && text_equal(request->verb->name, name);
}

/*
 * Every command checks the login again, so a suspension or a new secret reaches open connections.
 */
static void run_command(struct call *call, void *argument)
{
    struct rrp_request *request = argument;
    const struct rrp_state *state = request->session->state;
    request->code = 0;
    request->body = (struct buffer){.arena = call->arena};
    request->login = state->login;
    if (is_verb(request, "SESSION"))
        request->login = (struct login){.id = rrp_value(request, RRP_ID),
                                        .secret = rrp_value(request, RRP_PASSWORD)};
    if (session_log_in(request->session, call, &request->login))
        request->command->run(request);
    else if (state->login.id && !call_is_temporary(call->result))
        rrp_refuse(request, 520, "%s", call->reason);
}

static void run_request(struct rrp_request *request)
{
    struct session *session = request->session;
    const struct rrp_state *state = session->state;
    bool logging_in = is_verb(request, "SESSION");
    if (is_verb(request, "QUIT")) {
        request->code = 220;
    } else if (logging_in == (state->login.id != NULL)) {
        rrp_refuse(request, 547, "SESSION must come first, and once");
    } else {
        request->call.strict = true;
        /* A login is a read, unless it also changes the password. */
        enum store_mode mode =
            rrp_value(request, RRP_NEW_PASSWORD) ? STORE_WRITE : request->command->mode;
        session_call(session, &request->call, mode, run_command, request);
        /* What the work concluded rests on reads that failed. */
        if (call_is_temporary(request->call.result))
            request->code = logging_in && request->call.result == RESULT_FAILED ? 420 : 0;
    }
}

/* False if there is no whole request. Such a connection cannot be brought back in step. */
static bool check_ending(struct rrp_request *request)
{
    struct session *session = request->session;
    const struct rrp_state *state = session->state;
    const struct config *config = &session->service->config;
    if (state->ending == RRP_ENDED)
        return true;
    session->closing = session->refused_early = true;
    if (state->ending == RRP_LONG_LINE)
        return rrp_refuse(request, 507, "a line is longer than the limit of %zu bytes",
                          WIRE_LINE_LIMIT);
    if (state->ending == RRP_TOO_LONG)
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

static void follow_login(struct rrp_request *request)
{
    struct session *session = request->session;
    struct rrp_state *state = session->state;
    if (is_verb(request, "SESSION") && session->entry.code == 200) {
        state->login = (struct login){.id = arena_string(&session->lasting, request->login.id),
                                      .hash = arena_string(&session->lasting, request->login.hash)};
        return;
    }
    free_seat(session);
    if (is_verb(request, "SESSION") && session->entry.code >= 500)
        session->closing |= ++state->failed_logins >= LOGIN_TRIES;
    else
        session->closing |= ++state->refusals_before_login >= REFUSALS_BEFORE_LOGIN;
}

static void answer(struct session *session)
{
    struct rrp_state *state = session->state;
    struct rrp_request request = {.session = session, .body.arena = &session->arena};
    if (state->ending == RRP_OPEN && session->input_ended &&
        strspn(buffer_text(&session->input), TEXT_BLANKS "\r\n") == session->input.length) {
        session->closing = true;
        return;
    }
    if (check_ending(&request) && rrp_parse(&request))
        run_request(&request);
    if (request.call.result == RESULT_PENDING)
        return;
    rrp_write_reply(&request);
    if (!state->login.id)
        follow_login(&request);
    if (state->login.id)
        session->entry.registrar = state->login.id;
    /* Before the reply, so that a client which has been told to go can come straight back. */
    if (session->closing)
        free_seat(session);
    session->entry.command = request.verb ? request.verb->name : NULL;
    session->entry.object = request.name;
    state->ending = RRP_OPEN;
    state->scanned = state->line_start = 0;
}

static void fail(struct session *session)
{
    bool closing = session->closing || text_equal(session->entry.command, "SESSION");
    struct rrp_request request = {
        .session = session, .code = closing ? 420 : 421, .call.result = RESULT_FAILED};
    rrp_write_reply(&request);
}

const struct protocol rrp_protocol = {
    .name = "rrp",
    .state_size = sizeof(struct rrp_state),
    .too_busy = "521 Too many sessions open. Server closing connection\r\n.\r\n",
    .greet = greet,
    .frame = rrp_frame,
    .answer = answer,
    .fail = fail,
    .end = free_seat,
};
