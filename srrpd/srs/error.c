#include "srrpd/srs/error.h"

#include "common/base/text.h"
#include "common/registry/objects/status.h"

#define INVALID_FIELD "INVALID_FIELD"
#define MISSING_FIELD "MISSING_MANDATORY_FIELD"
#define SYSTEM_ERROR "SYSTEM_ERROR"
#define DOMAIN_LOCKED "DOMAIN_LOCKED"

/* A result that is not here is an INVALID_FIELD. */
static const char *const ids[RESULT_COUNT] = {
    [RESULT_FAILED] = SYSTEM_ERROR,
    [RESULT_UNREADABLE] = SYSTEM_ERROR,
    [RESULT_TOO_FAST] = SYSTEM_ERROR,
    [RESULT_UNKNOWN] = "UNKNOWN_TRANSACTION_TYPE",
    [RESULT_MISSING] = MISSING_FIELD,
    [RESULT_BAD_RANGE] = "INVALID_DATE_RANGE",
    [RESULT_TOO_LARGE] = "RESULT_TOO_LARGE",
    [RESULT_ACTION_ID_USED] = "ACTION_ID_ALREADY_USED",
    [RESULT_NO_ACTION] = "ACTION_UNKNOWN",

    [RESULT_DENIED] = "PERMISSION_DENIED",
    [RESULT_PRICE_REQUIRED] = "PERMISSION_DENIED",
    [RESULT_TOO_MANY_GUESSES] = "PERMISSION_DENIED",
    [RESULT_CANNOT_ACT_FOR] = "INVALID_EFFECTIVE_REGISTRAR",
    [RESULT_NO_REGISTRAR] = "UNKNOWN_REGISTRAR",
    [RESULT_REGISTRAR_TAKEN] = "REGISTRAR_ALREADY_EXISTS",
    [RESULT_BAD_KEY] = "PUBLIC_KEY_INVALID",
    [RESULT_NOT_SETTABLE] = "LOCK_ATTEMPT",
    [RESULT_NO_CREDIT] = "CREDIT_LIMIT_EXCEEDED",

    [RESULT_TAKEN] = "DOMAIN_ALREADY_EXISTS",
    [RESULT_TAKEN_BY_CALLER] = "DOMAIN_ALREADY_EXISTS",
    [RESULT_BLOCKED] = "DOMAIN_BLOCKED",
    [RESULT_NO_DOMAIN] = "DOMAIN_UNKNOWN",
    [RESULT_LOCKED] = DOMAIN_LOCKED,
    [RESULT_HELD] = DOMAIN_LOCKED,
    [RESULT_PARENT_LOCKED] = DOMAIN_LOCKED,
    [RESULT_HOST_LOCKED] = DOMAIN_LOCKED,
    [RESULT_NOT_RENEWABLE] = DOMAIN_LOCKED,
    [RESULT_NOT_CANCELLED] = "DOMAIN_IS_NOT_CANCELLED",
    [RESULT_CANCEL_AND_RENEW] = "DOMAIN_CANCEL_AND_RENEW",
    [RESULT_SERVES_OTHERS] = "DOMAIN_SERVES_OTHERS",

    [RESULT_NAME_SERVER_COUNT] = "NAMESERVERS_EXCEEDED_MAX",
    [RESULT_NO_GLUE] = "SELF_SERVING_DNS_VIOLATION",

    [RESULT_WRONG_SECRET] = "UDAI_DOMAIN_MISMATCH",
    [RESULT_MANY_TO_TRANSFER] = "MULTIPLE_DOMAIN_TRANSFER",
    [RESULT_IN_ADD_GRACE] = "TRANSFER_WITHIN_GRACE_PERIOD",

    [RESULT_TERM_TOO_LONG] = "TERM_EXCEEDS_MAX",
    [RESULT_ZERO_TERM] = "ZERO_TERM_RENEW",

    [RESULT_SCHEDULE_TAKEN] = "JOB_ALREADY_EXISTS",
    [RESULT_NO_SCHEDULE] = "JOB_UNKNOWN",
    [RESULT_TOO_FREQUENT] = "FREQUENCY_TOO_SMALL",
};

static const char *const temporary_ids[] = {SYSTEM_ERROR, "UNDETERMINED_RESULT", NULL};

/* The request is wrong in itself, whatever state the registry is in. */
static const char *const malformed_ids[] = {INVALID_FIELD,
                                            MISSING_FIELD,
                                            "INVALID_DATE_RANGE",
                                            "CONFLICTING_RESULTS_PARAMETERS",
                                            "NO_MESSAGE_FILTER_VALUES",
                                            "ACTION_ID_ALREADY_USED",
                                            "PUBLIC_KEY_INVALID",
                                            "REQUEST_TOO_LONG",
                                            "WRONG_MIME_TYPE",
                                            "MISSING_POST_PARAMETERS",
                                            "EXTRA_POST_PARAMETERS",
                                            "XML_PARSE_ERROR",
                                            NULL};

static const char *id_of(const struct call *call, const struct action *action)
{
    if (action && action->error_id && !call_is_temporary(call->result))
        return action->error_id;
    if ((call->refusing_status & (STATUS_REDEMPTION_PERIOD | STATUS_LAPSED)) &&
        !call_is_temporary(call->result))
        return "DOMAIN_INACTIVE";
    for (const struct action_error *row = action ? action->kind->errors : NULL; row && row->id;
         row++)
        if (row->result == call->result)
            return row->id;
    return ids[call->result] ? ids[call->result] : INVALID_FIELD;
}

struct error error_of_call(const struct call *call, const struct action *action)
{
    if (call->result == RESULT_OK)
        return (struct error){0};
    struct error error = {.id = id_of(call, action), .description = call->reason};
    if (call->result == RESULT_FAILED || call->result == RESULT_UNREADABLE) {
        error.description =
            text_join(call->arena, "the registry cannot answer now; try again later, or tell ",
                      call->config->contact);
    } else if (call->result == RESULT_WRONG_SECRET) {
        error.description = "the UDAI is wrong, or the domain has none";
    } else if (call->result == RESULT_TOO_MANY_GUESSES) {
        error.description =
            "too many wrong UDAIs in the last hour; try later, and give an update a new ActionId";
    } else if (call->result == RESULT_DENIED) {
        error.details[0] = call->missing_role;
    } else if (action && text_equal(error.id, INVALID_FIELD)) {
        error.details[0] = action->blamed_value;
        error.details[1] = action->blamed_field;
    } else if (action && text_equal(error.id, MISSING_FIELD)) {
        error.details[0] = action->blamed_field;
    }
    return error;
}

static const char *hint_of(const struct error *error)
{
    if (text_choice(error->id, temporary_ids) >= 0)
        return "TEMPORARY_SERVER_ERROR";
    return text_choice(error->id, malformed_ids) >= 0 ? "MALFORMED_REQUEST_ERROR"
                                                      : "INVALID_REQUEST_ERROR";
}

void error_write(struct xml_writer *xml, const struct error *error)
{
    xml_open(xml, "Error");
    xml_set(xml, "ErrorId", error->id);
    xml_set(xml, "Severity", "err");
    xml_set(xml, "Hint", hint_of(error));
    xml_add_element(xml, "Description", error->description);
    for (size_t i = 0; i < COUNT(error->details); i++)
        xml_add_element(xml, "ErrorDetails", error->details[i]);
    xml_close(xml, "Error");
}

int error_log_code(const struct error *error)
{
    if (!error->id)
        return 200;
    return text_choice(error->id, temporary_ids) >= 0 ? 500 : 400;
}
