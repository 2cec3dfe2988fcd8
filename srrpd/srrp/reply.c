#include "srrpd/srrp/reply.h"

#include "common/base/text.h"
#include "common/registry/objects/status.h"

#define INTERNAL_ERROR "300 Internal server error"
#define MISSING "407 Mandatory attribute missing"
#define ALREADY_REGISTERED "400 Domain already registered"
#define INVALID_VALUE "404 Invalid attribute value"
#define INVALID_DATE "405 Invalid expire date"
#define NOT_REMOVABLE "408 Removal not permitted"
#define ACCESS_DENIED "411 Access denied"

/* A result that is not here is a failure of the store, or arises only in another protocol. */
static const char *const headers[RESULT_COUNT] = {
    [RESULT_OK] = "200 Command completed successfully",
    [RESULT_TOO_FAST] = INTERNAL_ERROR,
    [RESULT_UNREADABLE] = "301 Attribute temporarily unavailable",
    [RESULT_TAKEN] = ALREADY_REGISTERED,
    [RESULT_TAKEN_BY_CALLER] = ALREADY_REGISTERED,
    [RESULT_NO_DOMAIN] = "401 Domain not registered",
    [RESULT_NO_CLUSTER] = "402 Cluster not registered",
    [RESULT_UNKNOWN] = "403 Invalid attribute",
    [RESULT_INVALID] = INVALID_VALUE,
    [RESULT_DS_ALGORITHM] = INVALID_VALUE,
    [RESULT_BAD_ENCODING] = INVALID_VALUE,
    [RESULT_NOT_UNIQUE] = INVALID_VALUE,
    [RESULT_RESTRICTED_ADDRESS] = INVALID_VALUE,
    [RESULT_BAD_DATE] = INVALID_DATE,
    [RESULT_PERIOD_TOO_LONG] = INVALID_DATE,
    [RESULT_NAME_SERVER_COUNT] = "406 Invalid number of name servers",
    [RESULT_MISSING] = MISSING,
    [RESULT_NO_GLUE] = MISSING,
    [RESULT_PRICE_REQUIRED] = MISSING,
    [RESULT_PRICE_NOT_AGREED] = INVALID_VALUE,
    [RESULT_CLUSTER_IN_USE] = NOT_REMOVABLE,
    [RESULT_SERVES_OTHERS] = NOT_REMOVABLE,
    [RESULT_BLOCKED] = "409 Blocked domain",
    [RESULT_NO_CREDIT] = "410 Credit failure",
    [RESULT_DENIED] = ACCESS_DENIED,
    [RESULT_TOO_MANY_GUESSES] = ACCESS_DENIED,
    [RESULT_LOCKED] = ACCESS_DENIED,
    [RESULT_HELD] = ACCESS_DENIED,
    [RESULT_PARENT_LOCKED] = ACCESS_DENIED,
    [RESULT_HOST_LOCKED] = ACCESS_DENIED,
    [RESULT_NOT_RENEWABLE] = ACCESS_DENIED,
    [RESULT_WRONG_SECRET] = "412 Authorization failed",
    [RESULT_UNSUPPORTED] = "413 Unsupported protocol version",
    [RESULT_NO_CONTACT] = "414 Contact not registered",
    [RESULT_CONTACT_TAKEN] = "415 Contact already registered",
    [RESULT_CONTACT_IN_USE] = NOT_REMOVABLE,
};

static void write_advice(struct buffer *out, const struct config *config)
{
    wire_write_reply_line(
        out, "text",
        text_join(out->arena, "try again later; if this goes on, tell ", config->contact));
}

void srrp_write_reply(struct buffer *out, const struct srrp_request *request)
{
    const struct call *call = request->call;
    if (!headers[call->result]) {
        buffer_add(out, INTERNAL_ERROR "\r\n");
        wire_write_reply_line(out, "text", "the registry's store cannot be used; its log says why");
        write_advice(out, call->config);
        return;
    }
    buffer_join(out, headers[call->result], "\r\n");
    if (call->result != RESULT_OK)
        wire_write_reply_line(out, "text", status_reason_with_remedy(call));
    else if (request->command->render)
        request->command->render(out, request);
    if (call->result == RESULT_UNREADABLE)
        write_advice(out, call->config);
}
