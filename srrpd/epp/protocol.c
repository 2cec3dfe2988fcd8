#include "srrpd/epp/protocol.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "srrpd/epp/frame.h"
#include "srrpd/epp/old_names.h"
#include "srrpd/epp/parse.h"
#include "srrpd/epp/response.h"
#include "srrpd/session/session_limit.h"

#include <string.h>

#define LOGIN_TRIES 3
#define REFUSALS_BEFORE_LOGIN 10
#define CONNECTION_ID_LENGTH 16
#define FIRST_CLOSING_CODE 2500

/* The state of a connection. */
struct epp_state {
    struct login login; /* its id is NULL until the client has logged in */
    unsigned namespaces;
    int failed_logins, refusals_before_login;
    double greeted;
    struct session_count count;
    /* A server transaction id is this random one, and the number of the response. */
    char connection_id[CONNECTION_ID_LENGTH + 1];
    int64_t responses;
};

/* The session's `request`. */
struct exchange {
    struct epp_state *state;
    struct epp_request request;
};

static const char *next_transaction_id(struct session *session)
{
    struct epp_state *state = session->state;
    struct arena *arena = &session->arena;
    if (state->responses++ == 0)
        memcpy(state->connection_id, secret_generate(arena), CONNECTION_ID_LENGTH);
    return text_join(arena, state->connection_id, "-", text_number(arena, state->responses, 1));
}

static void greet(struct session *session)
{
    struct epp_state *state = session->state;
    epp_write_greeting(&session->reply, &session->service->config);
    state->greeted = date_monotonic();
    session->may_idle = true;
}

static void write_too_busy(struct session *session)
{
    struct call call = {.arena = &session->arena,
                        .server_transaction = next_transaction_id(session)};
    epp_write_response(&session->reply, &(struct epp_request){.call = &call},
                       (struct epp_result){2502, NULL, "too many connections; try again later"});
}

static bool frame(struct session *session)
{
    struct epp_frame found = epp_frame_scan(&session->input);
    session->request_length = found.state == EPP_FRAME_WHOLE ? found.length : 0;
    return found.state != EPP_FRAME_PARTIAL;
}

/* Returns false if there is no whole frame. Such a connection cannot be brought back in step. */
static bool check_frame(struct session *session, struct epp_request *request)
{
    const struct config *config = &session->service->config;
    struct epp_frame found = epp_frame_scan(&session->input);
    if (found.state == EPP_FRAME_WHOLE)
        return true;
    session->refused_early = true;
    if (found.state == EPP_FRAME_TOO_SHORT)
        return epp_refuse(request, 2500, NULL,
                          "the frame's length is %zu, but it counts its own %d bytes and the XML",
                          found.length, EPP_HEADER_BYTES);
    if (found.state == EPP_FRAME_TOO_LONG)
        return epp_refuse(request, 2500, NULL,
                          "the frame's first %d bytes give a length of %zu; the limit is %zu",
                          EPP_HEADER_BYTES, found.length, EPP_FRAME_LIMIT);
    if (session->input_ended)
        return epp_refuse(request, 2500, NULL, "the frame ended after %zu bytes, and was not run",
                          session->input.length);
    if (session->cut_short)
        return epp_refuse(request, 2500, NULL, "%s", session->cut_short);
    if (session_is_idle(session))
        return epp_refuse(request, 2500, NULL, "idle for %d s", (int)config->idle_timeout);
    return epp_refuse(request, 2500, NULL, "the frame did not end within %d s",
                      (int)config->request_timeout);
}

static bool is_command(const struct epp_request *request, const char *name)
{
    return request->command && text_equal(request->command->name, name);
}

static void run_command(struct call *call, struct epp_request *request)
{
    struct epp_extension_use *uses = request->extensions;
    for (size_t i = 0; i < request->extension_count && call_ok(call); i++)
        if (uses[i].row->before)
            uses[i].row->before(call, request, uses[i].data);
    if (call_ok(call))
        request->command->execute(call, request);
    for (size_t i = 0; i < request->extension_count && call_ok(call); i++)
        if (uses[i].row->after)
            uses[i].row->after(call, request, uses[i].data);
}

static void execute(struct call *call, void *argument)
{
    struct exchange *exchange = argument;
    struct epp_request *request = &exchange->request;
    if (!epp_confirm_old_names(request) || !call_raise_refusal(call, request->bad_value))
        return;
    /* An earlier run of the transaction may have left a refusal of its own. */
    request->code = 0;
    request->blamed = NULL;
    if (session_limit_enter(call, &exchange->state->count))
        run_command(call, request);
}

static void set_job(struct session *session, struct epp_request *request)
{
    enum store_mode mode = request->may_write ? STORE_WRITE : request->command->mode;
    if (request->bad_value.result != RESULT_OK)
        mode = STORE_READ;
    session->job = (struct session_job){.work = execute, .mode = mode, .login = &request->login};
}

static void plan_login(struct session *session, struct epp_request *request)
{
    if (!is_command(request, "login"))
        epp_refuse(request, 2002, NULL, "<login> must come first");
    else if (epp_read_values(request))
        set_job(session, request);
}

/*
 * Every command checks the login again, so a suspension or a new secret reaches open connections.
 */
static void plan_command(struct session *session, struct epp_request *request)
{
    const struct epp_state *state = session->state;
    if (is_command(request, "login")) {
        epp_refuse(request, 2002, request->element, "the session has logged in already");
        return;
    }
    request->login = state->login;
    request->login_namespaces = state->namespaces;
    if (epp_client_knows(request, EPP_SECURE_AUTH))
        session->call.rules |= RULE_STRONG_AUTH;
    epp_read_values(request);
    if (is_command(request, "logout")) {
        request->success_code = 1500;
        return;
    }
    request->bad_value = call_postpone_refusal(request->call);
    set_job(session, request);
}

/* A <hello> keeps a connection open, but not for ever without a login. */
static void answer_hello(struct session *session, struct epp_request *request)
{
    const struct epp_state *state = session->state;
    int64_t seconds = session->service->config.idle_timeout;
    if (!state->login.id && date_monotonic() - state->greeted > (double)seconds)
        epp_refuse(request, 2500, NULL, "no login within %d s", (int)seconds);
}

static void parse(struct session *session)
{
    struct epp_state *state = session->state;
    if (session->input_ended && session->input.length == 0) {
        session->closing = true;
        return;
    }
    struct exchange *exchange = session->request =
        arena_allocate(&session->arena, sizeof *exchange);
    struct epp_request *request = &exchange->request;
    exchange->state = state;
    request->call = &session->call;
    session->call.server_transaction = next_transaction_id(session);
    if (!check_frame(session, request) ||
        !epp_parse(request, session->input.data + EPP_HEADER_BYTES,
                   session->request_length - EPP_HEADER_BYTES))
        return;
    if (request->is_hello)
        answer_hello(session, request);
    else if (state->login.id)
        plan_command(session, request);
    else
        plan_login(session, request);
}

static struct epp_result choose_result(const struct session *session, struct epp_request *request)
{
    const struct epp_state *state = session->state;
    const struct call *call = &session->call;
    if (call->result == RESULT_OK)
        return (struct epp_result){.code = request->success_code ? request->success_code : 1000};
    /* A login that was refused ends an open session, and comes before any fault of the command. */
    if (session->job.work && !session->logged_in && !call_is_temporary(call->result))
        return (struct epp_result){state->login.id ? 2501 : 2200, NULL, call->reason};
    return epp_result_of_refusal(request);
}

static void leave_session_limit(struct session *session)
{
    struct epp_state *state = session->state;
    session_limit_leave(&state->count);
}

/*
 * For a connection that had not logged in: notes its login, or counts its refusal. Returns the code
 * to answer with.
 */
static int follow_login(struct session *session, const struct epp_request *request, int code)
{
    struct epp_state *state = session->state;
    if (code == 1000) {
        state->login = (struct login){.id = arena_string(&session->lasting, request->login.id),
                                      .hash = arena_string(&session->lasting, request->login.hash)};
        state->namespaces = request->login_namespaces;
        return code;
    }
    leave_session_limit(session);
    if (code == 2200)
        return ++state->failed_logins < LOGIN_TRIES ? code : 2501;
    if (code >= FIRST_CLOSING_CODE)
        return code;
    return ++state->refusals_before_login < REFUSALS_BEFORE_LOGIN ? code : 2500;
}

static void write_data(struct epp_request *request)
{
    const struct epp_command *command = request->command;
    if (request->call->result != RESULT_OK) {
        if (command && command->write_refusal)
            command->write_refusal(request);
        return;
    }
    if (command->write)
        command->write(request);
    for (size_t i = 0; i < request->extension_count; i++)
        if (request->extensions[i].row->write)
            request->extensions[i].row->write(request, request->extensions[i].data);
}

static void render(struct session *session)
{
    const struct epp_state *state = session->state;
    struct exchange *exchange = session->request;
    if (!exchange)
        return;
    struct epp_request *request = &exchange->request;
    if (request->is_hello && session->call.result == RESULT_OK) {
        epp_write_greeting(&session->reply, &session->service->config);
        return;
    }
    struct epp_result result = choose_result(session, request);
    if (!state->login.id)
        result.code = follow_login(session, request, result.code);
    write_data(request);
    epp_write_response(&session->reply, request, result);
    session->closing = result.code == 1500 || result.code >= FIRST_CLOSING_CODE;
    /* Before the reply is sent, so that a client which has been told to go can come straight back.
     */
    if (session->closing)
        leave_session_limit(session);
    if (state->login.id)
        session->entry.registrar = state->login.id;
    session->entry.code = result.code;
    session->entry.command = request->command ? request->command->name : NULL;
    /* A contact's id may be a person's name. */
    if (session->logged_in && !(request->used_namespaces & 1U << EPP_CONTACT))
        session->entry.object = request->name;
    /* The line of a failed login has the one form that fail2ban's filter knows. */
    if (!session->entry.login_failed)
        session->entry.transaction = session->call.server_transaction;
}

const struct protocol epp_protocol = {
    .name = "epp",
    .rules = RULE_NO_CHANGES_IN_TRANSFER | RULE_NO_RESTRICTED_ADDRESSES |
             RULE_DOCUMENTATION_ADDRESSES_BY_SETTING | RULE_NO_CLUSTERS |
             RULE_NO_DELETION_WITH_HOSTS | RULE_NO_RENAMING_OF_SHARED_HOSTS |
             RULE_EXPIRY_TIME_OF_DAY | RULE_ADDRESSES_ONLY_FOR_GLUE |
             RULE_NO_HOST_CHANGES_IN_TRANSFER | RULE_RENAMING_DESPITE_USERS_BANS |
             RULE_NO_EMPTY_HOST_UPDATES | RULE_REASONS_IN_EPP_WORDS,
    .keeps_connection = true,
    .state_size = sizeof(struct epp_state),
    .write_too_busy = write_too_busy,
    .has_binary_frames = true,
    .greet = greet,
    .frame = frame,
    .parse = parse,
    .render = render,
    .end = leave_session_limit,
};
