#include "srrpd/http/status.h"

#include "common/base/common.h"

static const struct {
    int status;
    char reason[32];
} reasons[] = {
    {HTTP_OK, "OK"},
    {HTTP_NO_CONTENT, "No Content"},
    {HTTP_BAD_REQUEST, "Bad Request"},
    {HTTP_FORBIDDEN, "Forbidden"},
    {HTTP_NOT_FOUND, "Not Found"},
    {HTTP_METHOD_NOT_ALLOWED, "Method Not Allowed"},
    {HTTP_REQUEST_TIMEOUT, "Request Timeout"},
    {HTTP_CONTENT_TOO_LARGE, "Content Too Large"},
    {HTTP_URI_TOO_LONG, "URI Too Long"},
    {HTTP_EXPECTATION_FAILED, "Expectation Failed"},
    {HTTP_TOO_MANY_REQUESTS, "Too Many Requests"},
    {HTTP_HEADERS_TOO_LARGE, "Request Header Fields Too Large"},
    {HTTP_INTERNAL_SERVER_ERROR, "Internal Server Error"},
    {HTTP_NOT_IMPLEMENTED, "Not Implemented"},
    {HTTP_SERVICE_UNAVAILABLE, "Service Unavailable"},
};

const char *http_status_reason(int status)
{
    for (size_t i = 0; i < COUNT(reasons); i++)
        if (reasons[i].status == status)
            return reasons[i].reason;
    return "";
}
