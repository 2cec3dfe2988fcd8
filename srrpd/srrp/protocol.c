#include "srrpd/srrp/protocol.h"

#include "common/base/text.h"
#include "common/registry/operations/old_name.h"
#include "srrpd/srrp/commands.h"
#include "srrpd/srrp/frame.h"
#include "srrpd/srrp/parse.h"
#include "srrpd/srrp/reply.h"

#include <stdlib.h>

static void run_command(struct call *call, struct srrp_request *request)
{
    call->agreement = &request->values.agreement;
    if (old_name_confirm_all(call) && call_raise_refusal(call, request->bad_value))
        request->command->execute(call, request);
}

/* The reply is committed with the change, so here alone it is written inside the transaction. */
static void run_with_receipt(struct call *call, struct srrp_request *request)
{
    struct receipt *receipt = receipt_find(call, &request->receipt);
    if (!receipt)
        return;
    if (receipt->reply.count == 0) {
        run_command(call, request);
        if (call_is_temporary(call->result) || store_error(call->store))
            return;
        struct buffer reply = {.arena = call->arena};
        srrp_write_reply(&reply, request);
        receipt->reply = list_split(call->arena, reply.data, "\r\n");
        receipt_keep(call, receipt);
    }
    request->first_reply = receipt->reply;
}

static void execute(struct call *call, void *argument)
{
    struct srrp_request *request = argument;
    request->outcome = (struct srrp_outcome){0};
    request->first_reply = (struct list){0};
    if (!call_raise_refusal(call, request->bad_attribute))
        return;
    if (request->receipt.id)
        run_with_receipt(call, request);
    else
        run_command(call, request);
}

static void note_why_dropped(struct session *session)
{
    if (text_starts(buffer_text(&session->input), "PROXY "))
        session->entry.reason =
            "dropped: a PROXY header, which only a resident server takes, and only from proxy-from";
    else if (session->input.length)
        session->entry.reason = "dropped: no SRRP header";
}

static void parse(struct session *session)
{
    const struct srrp_frame *frame = session->state;
    session->closing = true;
    session->refused_early = frame->ending != SRRP_MARKED;
    if (!frame->header.command) {
        note_why_dropped(session);
        return;
    }
    struct srrp_request *request = session->request =
        arena_allocate(&session->arena, sizeof *request);
    request->call = &session->call;
    request->words = frame->header.command;
    request->command = srrp_find_command(request->words);
    if (srrp_parse(request, session))
        session->job =
            (struct session_job){.work = execute,
                                 .mode = request->command ? request->command->mode : STORE_READ,
                                 .login = &request->login};
}

/*
 * For the log; or NULL. A contact's id is left out, since a registrar may have made it of a name.
 */
static const char *object_of(struct arena *arena, const struct srrp_request *request)
{
    const struct registration *values = &request->values.domain;
    int64_t cluster = request->outcome.cluster ? request->outcome.cluster : values->cluster;
    if (request->attributes[SRRP_DOMAIN_NAME].count)
        return values->name;
    return cluster > 0 ? text_number(arena, cluster, 1) : NULL;
}

static void render(struct session *session)
{
    const struct srrp_frame *frame = session->state;
    const struct srrp_request *request = session->request;
    struct buffer *out = &session->reply;
    if (!request)
        return;
    if (session->logged_in && request->first_reply.count &&
        !call_is_temporary(session->call.result))
        buffer_join(out, list_join(out->arena, &request->first_reply, "\r\n"), "\r\n");
    else
        srrp_write_reply(out, request);
    session->entry.code = (int)strtol(out->data, NULL, 10);
    session->entry.command = request->command ? request->command->words : NULL;
    if (session->logged_in)
        session->entry.object = object_of(out->arena, request);
    if (frame->ending == SRRP_MARKED)
        buffer_append(out, "", 1);
}

const struct protocol srrp_protocol = {
    .name = "srrp",
    .state_size = sizeof(struct srrp_frame),
    .too_busy = "300 Internal server error\r\ntext=too many connections; try again later\r\n",
    .too_busy_has_nul = true,
    .frame = srrp_frame,
    .parse = parse,
    .render = render,
};
