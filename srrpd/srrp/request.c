/* The path of a request: framing faults, syntax, credentials, a retry, and then the command. */
#include "srrpd/srrp/srrp.h"

#include "common/base/text.h"
#include "common/registry/operations/receipt.h"

#include <stdlib.h>
#include <string.h>

static void run_command(struct srrp_request *request)
{
    if (srrp_read_objects(request))
        request->command->run(request);
}

static void replay(struct srrp_request *request, const struct receipt *receipt)
{
    struct arena *arena = request->call.arena;
    request->replay = text_join(arena, list_join(arena, &receipt->reply, "\r\n"), "\r\n");
}

static void run_with_receipt(struct srrp_request *request, const char *id)
{
    struct call *call = &request->call;
    struct receipt_request asked = {.id = id,
                                    .text = srrp_canonical_text(request),
                                    .secret = srrp_value(request, SRRP_DOMAIN_AUTH),
                                    .login = &request->login};
    struct receipt *receipt = receipt_find(call, &asked);
    if (!receipt)
        return;
    if (receipt->reply.count) {
        replay(request, receipt);
        return;
    }
    run_command(request);
    if (call_is_temporary(call->result))
        return;
    struct buffer reply = {.arena = call->arena};
    srrp_write_outcome(&reply, request);
    receipt->reply = list_split(call->arena, reply.data, "\r\n");
    receipt_keep(call, receipt);
    replay(request, receipt);
}

static void run_request(struct call *call, void *argument)
{
    struct srrp_request *request = argument;
    request->body = (struct buffer){.arena = call->arena};
    request->replay = NULL;
    if (!session_log_in(request->session, call, &request->login))
        return;
    if (!request->command) {
        call_refuse(call, RESULT_UNKNOWN, "there is no command %.100s", request->words);
    } else if (srrp_sort_attributes(request)) {
        const char *id = srrp_value(request, SRRP_REQUEST_ID);
        if (id)
            run_with_receipt(request, id);
        else
            run_command(request);
    }
}

static bool check_ending(struct srrp_request *request, const struct srrp_frame *frame)
{
    const struct config *config = &request->session->service->config;
    struct call *call = &request->call;
    switch (frame->ending) {
    case SRRP_OPEN:
        return call_refuse(call, RESULT_INVALID,
                           "the request did not end within the limit of %d s; end it with a NUL",
                           (int)config->request_timeout);
    case SRRP_LONG_LINE:
        return call_refuse(call, RESULT_INVALID, "line %zu is longer than the limit of %zu bytes",
                           frame->line_number + 1, WIRE_LINE_LIMIT);
    case SRRP_TOO_LONG:
        return call_refuse(call, RESULT_INVALID,
                           "the request is longer than the limit of %zu bytes", WIRE_REQUEST_LIMIT);
    case SRRP_CUT:
        return call_refuse(call, RESULT_INVALID,
                           "the request ends inside line %zu, and may have been cut; end it with a "
                           "line break or a NUL",
                           frame->line_number);
    case SRRP_CLOSED:
        return !config->require_end_character ||
               call_refuse(call, RESULT_INVALID,
                           "this server needs a NUL, Ctrl-D or Ctrl-Z at the end of a request");
    default:
        return true;
    }
}

/* A line that is at fault is named by its number alone, since it may hold a secret. */
static bool parse_body(struct srrp_request *request, const struct srrp_frame *frame)
{
    struct session *session = request->session;
    size_t end = frame->scanned - (frame->ending == SRRP_MARKED), line = frame->body_line - 1;
    char *body = arena_copy(&session->arena, session->input.data + frame->body_start,
                            end - frame->body_start);
    enum wire_fault fault = wire_parse_body(&session->arena, body, &request->message, &line);
    if (fault == WIRE_NOT_A_PAIR)
        return call_refuse(&request->call, RESULT_UNKNOWN, "line %zu is not attribute=value", line);
    if (fault == WIRE_CONTROL_CHARACTER)
        return call_refuse(&request->call, RESULT_INVALID, "line %zu has a control character",
                           line);
    return true;
}

static bool take_credential(struct srrp_request *request, const char *name, const char **value)
{
    struct wire_message *message = &request->message;
    size_t kept = 0;
    for (size_t i = 0; i < message->count; i++) {
        if (strcmp(message->pairs[i].name, name) != 0)
            message->pairs[kept++] = message->pairs[i];
        else if (*value)
            return call_refuse(&request->call, RESULT_UNKNOWN, "%s is given more than once", name);
        else
            *value = message->pairs[i].value;
    }
    message->count = kept;
    return true;
}

static bool take_credentials(struct srrp_request *request)
{
    struct login *login = &request->login;
    if (!take_credential(request, "registrar-id", &login->id) ||
        !take_credential(request, "registrar-auth", &login->secret))
        return false;
    return (login->id && login->secret) ||
           call_refuse(&request->call, RESULT_MISSING, "%s is missing",
                       login->id ? "registrar-auth" : "registrar-id");
}

static void end_reply(struct session *session)
{
    const struct srrp_frame *frame = session->state;
    session->entry.code = (int)strtol(session->reply.data, NULL, 10);
    if (frame->ending == SRRP_MARKED)
        buffer_append(&session->reply, "", 1);
}

static void answer(struct session *session)
{
    const struct srrp_frame *frame = session->state;
    session->closing = true;
    session->refused_early = frame->ending != SRRP_MARKED;
    if (!frame->header.command) {
        bool proxied = text_starts(buffer_text(&session->input), "PROXY ");
        if (session->input.length)
            session->entry.reason = proxied ? "dropped: a PROXY header, which only a resident "
                                              "server takes, and only from proxy-from"
                                            : "dropped: no SRRP header";
        return;
    }
    struct srrp_request request = {.session = session,
                                   .words = frame->header.command,
                                   .command = srrp_find_command(frame->header.command)};
    session->entry.command = request.command ? request.command->words : NULL;
    if (!frame->header.supported)
        call_refuse(&request.call, RESULT_UNSUPPORTED, "this server speaks " WIRE_VERSION);
    else if (check_ending(&request, frame) && parse_body(&request, frame) &&
             take_credentials(&request))
        session_call(session, &request.call, request.command ? request.command->mode : STORE_READ,
                     run_request, &request);
    if (request.call.result == RESULT_PENDING)
        return;
    srrp_name_object(&request);
    if (request.replay && !call_is_temporary(request.call.result))
        buffer_add(&session->reply, request.replay);
    else
        srrp_write_outcome(&session->reply, &request);
    end_reply(session);
}

static void fail(struct session *session)
{
    srrp_write_failure(&session->reply, &session->service->config);
    end_reply(session);
}

const struct protocol srrp_protocol = {
    .name = "srrp",
    .state_size = sizeof(struct srrp_frame),
    .too_busy = "300 Internal server error\r\ntext=too many connections; try again later\r\n",
    .too_busy_has_nul = true,
    .frame = srrp_frame,
    .answer = answer,
    .fail = fail,
};
