#include "srrpd/http/response.h"

#include <string.h>
#include <time.h>

static const struct {
    int status;
    const char *reason;
} reasons[] = {
    {200, "OK"},
    {400, "Bad Request"},
    {403, "Forbidden"},
    {404, "Not Found"},
    {405, "Method Not Allowed"},
    {408, "Request Timeout"},
    {413, "Content Too Large"},
    {414, "URI Too Long"},
    {417, "Expectation Failed"},
    {429, "Too Many Requests"},
    {431, "Request Header Fields Too Large"},
    {500, "Internal Server Error"},
    {503, "Service Unavailable"},
};

/* The reason may be empty. */
static const char *reason_for(int status)
{
    for (size_t i = 0; i < COUNT(reasons); i++)
        if (reasons[i].status == status)
            return reasons[i].reason;
    return "";
}

/* The server never sets a locale, so the names of days and months are English. */
static void add_date(struct buffer *out)
{
    time_t now = time(NULL);
    struct tm parts;
    char date[64];
    if (gmtime_r(&now, &parts) && strftime(date, sizeof date, "%a, %d %b %Y %H:%M:%S", &parts) > 0)
        buffer_join(out, "Date: ", date, " GMT\r\n");
}

void http_write_head(struct buffer *out, const struct http_response *response, size_t length)
{
    buffer_format(out, "HTTP/1.1 %d %s\r\n", response->status, reason_for(response->status));
    add_date(out);
    if (response->allow)
        buffer_join(out, "Allow: ", response->allow, "\r\n");
    if (response->type)
        buffer_join(out, "Content-Type: ", response->type, "\r\n");
    buffer_format(out, "Content-Length: %zu\r\nConnection: close\r\n\r\n", length);
}

void http_write(struct buffer *out, const struct http_response *response)
{
    const char *body = response->body ? response->body : "";
    http_write_head(out, response, strlen(body));
    if (!response->head_only)
        buffer_add(out, body);
}
