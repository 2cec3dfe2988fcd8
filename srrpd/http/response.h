/* Writes HTTP/1.1 responses. */
#ifndef HTTP_RESPONSE_H
#define HTTP_RESPONSE_H

#include "common/base/buffer.h"
#include "srrpd/http/status.h"

#define HTTP_CONTINUE "HTTP/1.1 100 Continue\r\n\r\n"

struct http_response {
    int status;
    const char *type;
    const char *allow; /* the methods, for status 405; otherwise NULL */
    const char *body;
    bool head_only; /* the request's method was HEAD */
    bool keeps_alive;
    const char *headers; /* further ones, each with its line end; or NULL */
};

/* Writes the whole response, with Date, Content-Length and Connection. */
void http_write(struct buffer *out, const struct http_response *response);

/* Writes all but the body, for a caller that adds a large one of this length itself. */
void http_write_head(struct buffer *out, const struct http_response *response, size_t length);

#endif
