#include "srrpd/srrp/parse.h"

#include "common/base/text.h"
#include "srrpd/srrp/attributes.h"
#include "srrpd/srrp/frame.h"
#include "srrpd/srrp/values.h"

#include <string.h>

/*
 * A line that is at fault is named by its number, since any of its text may be a secret. Only the
 * name of a contact's field is added. This gives " (NAME)" for such a line, and otherwise "".
 */
static const char *field_on_line(const struct session *session, size_t number)
{
    struct arena *arena = session->call.arena;
    char *rest = arena_copy(arena, session->input.data, session->input.length), *line = NULL;
    while (number-- > 0)
        line = text_next_line(&rest);
    if (!line)
        return "";
    int field =
        text_choice(text_trim(arena_copy(arena, line, strcspn(line, "="))), contact_field_words);
    return field < 0 ? "" : text_join(arena, " (", contact_field_words[field], ")");
}

static bool check_ending(struct call *call, const struct session *session)
{
    const struct srrp_frame *frame = session->state;
    const struct config *config = call->config;
    switch (frame->ending) {
    case SRRP_OPEN:
        return call_refuse(call, RESULT_INVALID,
                           "the request did not end within the limit of %d s; end it with a NUL",
                           (int)config->request_timeout);
    case SRRP_LONG_LINE:
        return call_refuse(call, RESULT_INVALID, "line %zu%s is longer than the limit of %zu bytes",
                           frame->line_number + 1, field_on_line(session, frame->line_number + 1),
                           WIRE_LINE_LIMIT);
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

static bool parse_body(struct srrp_request *request, const struct session *session)
{
    const struct srrp_frame *frame = session->state;
    struct call *call = request->call;
    size_t end = frame->ending == SRRP_MARKED ? frame->scanned - 1 : frame->scanned;
    size_t line = frame->body_line - 1;
    char *body =
        arena_copy(call->arena, session->input.data + frame->body_start, end - frame->body_start);
    enum wire_fault fault = wire_parse_body(call->arena, body, &request->message, &line);
    if (fault == WIRE_NOT_A_PAIR)
        return call_refuse(call, RESULT_UNKNOWN, "line %zu is not attribute=value", line);
    if (fault == WIRE_CONTROL_CHARACTER)
        return call_refuse(call, RESULT_INVALID, "line %zu%s has a control character", line,
                           field_on_line(session, line));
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
            return call_refuse(request->call, RESULT_UNKNOWN, "%s is given more than once", name);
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
           call_refuse(request->call, RESULT_MISSING, "%s is missing",
                       login->id ? "registrar-auth" : "registrar-id");
}

static void prepare_receipt(struct srrp_request *request)
{
    const char *id = srrp_value(request, SRRP_REQUEST_ID);
    if (!id)
        return;
    request->call->client_transaction = id;
    request->receipt = (struct receipt_request){
        .id = id,
        .fingerprint = secret_fingerprint(request->call->arena, NULL, srrp_canonical_text(request)),
        .secret = srrp_value(request, SRRP_DOMAIN_AUTH),
        .login = &request->login};
}

static void read_command(struct srrp_request *request)
{
    struct call *call = request->call;
    if (!request->command)
        call_refuse(call, RESULT_UNKNOWN, "there is no command %.100s", request->words);
    else if (srrp_sort_attributes(request))
        prepare_receipt(request);
    request->bad_attribute = call_postpone_refusal(call);
    if (!request->command)
        return;
    /* Also after a bad attribute, so that the log can name the object. */
    srrp_read_values(request);
    request->bad_value = call_postpone_refusal(call);
}

bool srrp_parse(struct srrp_request *request, const struct session *session)
{
    const struct srrp_frame *frame = session->state;
    if (!frame->header.supported)
        return call_refuse(request->call, RESULT_UNSUPPORTED, "this server speaks " WIRE_VERSION);
    if (!check_ending(request->call, session) || !parse_body(request, session) ||
        !take_credentials(request))
        return false;
    read_command(request);
    return true;
}
