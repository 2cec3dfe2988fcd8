#include "srrpd/http/response.h"

#include "common/base/text.h"

#include <string.h>
#include <time.h>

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
    buffer_join(out, "HTTP/1.1 ", text_number(out->arena, response->status, 1), " ",
                http_status_reason(response->status), "\r\n");
    add_date(out);
    if (response->allow)
        buffer_join(out, "Allow: ", response->allow, "\r\n");
    if (response->type)
        buffer_join(out, "Content-Type: ", response->type, "\r\n");
    if (response->headers)
        buffer_add(out, response->headers);
    if (response->status != HTTP_NO_CONTENT)
        buffer_join(out, "Content-Length: ", text_number(out->arena, (int64_t)length, 1), "\r\n");
    buffer_join(out, "Connection: ", response->keeps_alive ? "keep-alive" : "close", "\r\n\r\n");
}

void http_write(struct buffer *out, const struct http_response *response)
{
    const char *body = response->body ? response->body : "";
    http_write_head(out, response, strlen(body));
    if (!response->head_only)
        buffer_add(out, body);
}
