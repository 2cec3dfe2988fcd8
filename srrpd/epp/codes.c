#include "srrpd/epp/codes.h"

#include "common/base/common.h"

#define POLICY_ERROR 2306

/* A result that is not here is a value that one of the registry's rules does not allow. */
static const int result_codes[RESULT_COUNT] = {
    [RESULT_OK] = 1000,
    [RESULT_MISSING] = 2003,
    [RESULT_PRICE_REQUIRED] = 2003,
    [RESULT_NO_GLUE] = 2003,
    [RESULT_OUT_OF_RANGE] = 2004,
    [RESULT_PRICE_NOT_AGREED] = 2004,
    [RESULT_BAD_ENCODING] = 2005,
    [RESULT_NO_CREDIT] = 2104,
    [RESULT_OWN_OBJECT] = 2106,
    [RESULT_IN_ADD_GRACE] = 2106,
    [RESULT_DENIED] = 2201,
    [RESULT_TOO_MANY_GUESSES] = 2201,
    [RESULT_WRONG_SECRET] = 2202,
    [RESULT_WEAK_SECRET] = 2202,
    [RESULT_TRANSFER_REQUESTED] = 2300,
    [RESULT_NO_TRANSFER] = 2301,
    [RESULT_TAKEN] = 2302,
    [RESULT_TAKEN_BY_CALLER] = 2302,
    [RESULT_CONTACT_TAKEN] = 2302,
    [RESULT_HOST_TAKEN] = 2302,
    [RESULT_NO_DOMAIN] = 2303,
    [RESULT_NO_HOST] = 2303,
    [RESULT_NO_CONTACT] = 2303,
    [RESULT_NO_PARENT] = 2303,
    [RESULT_NO_MESSAGE] = 2303,
    [RESULT_LOCKED] = 2304,
    [RESULT_HELD] = 2304,
    [RESULT_PARENT_LOCKED] = 2304,
    [RESULT_HOST_LOCKED] = 2304,
    [RESULT_TRANSFER_PENDING] = 2304,
    [RESULT_NOT_RENEWABLE] = 2304,
    [RESULT_CONTACT_IN_USE] = 2305,
    [RESULT_HOST_IN_USE] = 2305,
    [RESULT_SERVES_OTHERS] = 2305,
    [RESULT_HAS_HOSTS] = 2305,
    [RESULT_HOST_SHARED] = 2305,
    [RESULT_FAILED] = 2400,
    [RESULT_UNREADABLE] = 2400,
    [RESULT_PENDING] = 2400,
    [RESULT_TOO_FAST] = 2400,
    [RESULT_TOO_MANY_SESSIONS] = 2502,
};

static const struct {
    int code;
    const char *text;
} texts[] = {
    {1000, "Command completed successfully"},
    {1001, "Command completed successfully; action pending"},
    {1300, "Command completed successfully; no messages"},
    {1301, "Command completed successfully; ack to dequeue"},
    {1500, "Command completed successfully; ending session"},
    {2000, "Unknown command"},
    {2001, "Command syntax error"},
    {2002, "Command use error"},
    {2003, "Required parameter missing"},
    {2004, "Parameter value range error"},
    {2005, "Parameter value syntax error"},
    {2100, "Unimplemented protocol version"},
    {2101, "Unimplemented command"},
    {2102, "Unimplemented option"},
    {2103, "Unimplemented extension"},
    {2104, "Billing failure"},
    {2105, "Object is not eligible for renewal"},
    {2106, "Object is not eligible for transfer"},
    {2200, "Authentication error"},
    {2201, "Authorization error"},
    {2202, "Invalid authorization information"},
    {2300, "Object pending transfer"},
    {2301, "Object not pending transfer"},
    {2302, "Object exists"},
    {2303, "Object does not exist"},
    {2304, "Object status prohibits operation"},
    {2305, "Object association prohibits operation"},
    {2306, "Parameter value policy error"},
    {2307, "Unimplemented object service"},
    {2308, "Data management policy violation"},
    {2500, "Command failed; server closing connection"},
    {2501, "Authentication error; server closing connection"},
    {2502, "Session limit exceeded; server closing connection"},
    {2400, "Command failed"}, /* last: it stands for any code that is not here */
};

int epp_code_of_result(enum result result)
{
    return result_codes[result] ? result_codes[result] : POLICY_ERROR;
}

const char *epp_code_text(int code)
{
    size_t row = 0;
    while (row < COUNT(texts) - 1 && texts[row].code != code)
        row++;
    return texts[row].text;
}
