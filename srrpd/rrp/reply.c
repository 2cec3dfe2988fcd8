#include "srrpd/rrp/reply.h"

#include "common/base/escape.h"
#include "common/base/text.h"
#include "common/registry/objects/status.h"
#include "srrpd/rrp/codes.h"

#define FIRST_REFUSAL_CODE 400

static const char *cause_of(const struct call *call)
{
    /* What is wrong with the store is for the operator's log alone. */
    if (call->result == RESULT_FAILED)
        return text_join(call->arena, "if this goes on, tell ", call->config->contact);
    return status_reason_with_remedy(call);
}

int rrp_write_reply(struct buffer *out, const struct rrp_request *request, int number)
{
    const struct rrp_code *code = rrp_allowed_code(out->arena, request->verb, number);
    buffer_join(out, text_number(out->arena, code->number, 1), " ", code->text);
    if (code->number >= FIRST_REFUSAL_CODE) {
        buffer_add(out, "; ");
        escape_ascii(out, cause_of(request->call));
    }
    buffer_add(out, "\r\n");
    if (code->number < FIRST_REFUSAL_CODE && request->command->render)
        request->command->render(out, request);
    buffer_add(out, ".\r\n");
    return code->number;
}
