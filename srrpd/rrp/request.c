#include "srrpd/rrp/request.h"

#include "common/base/text.h"
#include "srrpd/rrp/codes.h"

const struct status_name rrp_statuses[] = {
    {"REGISTRY-LOCK", STATUS_SERVER_LOCK, 0},
    {"REGISTRY-HOLD", STATUS_SERVER_HOLD | STATUS_REDEMPTION_PERIOD, 0},
    {"REGISTRAR-HOLD", STATUS_CLIENT_HOLD, STATUS_CLIENT_HOLD},
    {"REGISTRAR-LOCK", STATUS_CLIENT_LOCK, BANS_OF_CLIENT_LOCK},
    {"REGISTRY-DELETE-NOTIFY", STATUS_DELETE_NOTIFY, 0},
    {"ACTIVE", 0, 0},
    {0},
};

const char *rrp_value(const struct rrp_request *request, enum rrp_parameter parameter)
{
    return list_first(&request->parameters[parameter]);
}

bool rrp_is_verb(const struct rrp_request *request, const char *name)
{
    return request->verb && text_equal(request->verb->name, name);
}

bool rrp_refuse(struct rrp_request *request, int code, const char *format, ...)
{
    if (!call_ok(request->call))
        return false;
    va_list arguments;
    va_start(arguments, format);
    const char *reason = arena_vformat(request->call->arena, format, arguments);
    va_end(arguments);
    request->code = code;
    return call_refuse(request->call, RESULT_INVALID, "%s", reason);
}
