/* Reads an HTTP/1.1 request (RFC 9112), strictly and within limits, as its bytes arrive. */
#ifndef HTTP_REQUEST_H
#define HTTP_REQUEST_H

#include "common/base/buffer.h"

/* A request never takes more input than these two and its `body_limit` together. */
#define HTTP_HEAD_LIMIT ((size_t)16 * 1024)
#define HTTP_CHUNK_OVERHEAD_LIMIT ((size_t)64 * 1024) /* size lines, line ends and trailers */

#define HTTP_HEADER_LIMIT 100

enum http_progress {
    HTTP_INCOMPLETE,
    HTTP_AWAITS_CONTINUE, /* given once: the client holds its body back until it is told to go on */
    HTTP_COMPLETE,
    HTTP_BODY_TOO_LARGE, /* given as soon as that is known; the method and the headers are set */
    HTTP_INVALID,        /* `status` and `fault` say why */
};

/* What the reader expects next. */
enum http_stage {
    HTTP_AT_REQUEST_LINE,
    HTTP_AT_HEADER,
    HTTP_AT_BODY,
    HTTP_AT_CHUNK_SIZE,
    HTTP_AT_CHUNK,
    HTTP_AT_CHUNK_END,
    HTTP_AT_TRAILER,
};

struct http_field {
    const char *name, *value;
};

/* Start with `{.arena = arena, .body_limit = bytes}`. The arena must last as long as the request.
 */
struct http_request {
    struct arena *arena;
    size_t body_limit;

    const char *method, *target;
    struct buffer body;
    size_t length; /* how much of the input the request has taken */
    int status;
    const char *fault; /* it quotes nothing of the request */

    /* The rest is for this folder alone. */
    enum http_progress outcome;
    enum http_stage stage;
    struct http_field *headers;
    size_t header_count;
    struct buffer line;
    size_t head_length;
    size_t bytes_due; /* of the body, or of the present chunk */
    bool is_version_1_0, after_carriage_return, awaits_continue;
};

/* To be called with all of the input so far, whenever there is more. It reads no byte twice. */
enum http_progress http_read(struct http_request *request, const char *input, size_t length);

/* The value of a header, or NULL. `name` is in lower case. */
const char *http_header(const struct http_request *request, const char *name);

/* Returns whether Content-Type is this media type, in any letter case and with any parameters. */
bool http_has_type(const struct http_request *request, const char *type);

#endif
