#include "srrpd/http/request.h"

#include "common/base/text.h"
#include "srrpd/http/status.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define TOKEN_MARKS "!#$%&'*+-.^_`|~"
#define HEX_DIGITS TEXT_DIGITS "abcdefABCDEF"

static void refuse(struct http_request *request, int status, const char *fault)
{
    request->outcome = HTTP_INVALID;
    request->status = status;
    request->fault = fault;
}

static void read_request_line(struct http_request *request, char *line)
{
    size_t method_length = text_word_length(line, TOKEN_MARKS);
    char *target =
        method_length > 0 && line[method_length] == ' ' ? line + method_length + 1 : NULL;
    size_t target_length = target ? strcspn(target, TEXT_BLANKS) : 0;
    if (target_length == 0 || target[target_length] != ' ') {
        refuse(request, HTTP_BAD_REQUEST, "the request line is not METHOD TARGET HTTP/1.1");
        return;
    }
    const char *version = target + target_length + 1;
    if (!text_starts(version, "HTTP/1.") ||
        !text_made_of(version + strlen("HTTP/1."), TEXT_DIGITS, 1)) {
        refuse(request, HTTP_BAD_REQUEST, "the version is not HTTP/1.1 or HTTP/1.0");
        return;
    }
    request->method = arena_copy(request->arena, line, method_length);
    request->target = arena_copy(request->arena, target, target_length);
    request->is_version_1_0 = text_equal(version, "HTTP/1.0");
    request->stage = HTTP_AT_HEADER;
}

/* Splits the line of a header or a trailer, in place. */
static bool split_field(struct http_request *request, char *line, struct http_field *field)
{
    size_t name_length = text_word_length(line, TOKEN_MARKS);
    if (name_length == 0 || line[name_length] != ':') {
        refuse(request, HTTP_BAD_REQUEST,
               strspn(line, TEXT_BLANKS) > 0 ? "a header is folded, or starts with a blank"
                                             : "a header is not NAME: VALUE");
        return false;
    }
    line[name_length] = '\0';
    *field = (struct http_field){text_lower(line), text_trim(line + name_length + 1)};
    return true;
}

/* A proxy in front might take the other of two values, and so see another request than we do. */
static const char *check_repeat(const struct http_request *request, struct http_field field)
{
    const char *earlier = http_header(request, field.name);
    if (!earlier)
        return NULL;
    if (text_equal(field.name, "host"))
        return "Host is given twice";
    if (text_equal(field.name, "transfer-encoding"))
        return "Transfer-Encoding is given twice";
    if (text_equal(field.name, "content-length") && !text_equal(earlier, field.value))
        return "Content-Length has two values";
    if (text_equal(field.name, "content-type") && !text_equal(earlier, field.value))
        return "Content-Type has two values";
    return NULL;
}

static void read_header(struct http_request *request, char *line)
{
    struct arena *arena = request->arena;
    struct http_field field;
    if (!split_field(request, line, &field))
        return;
    const char *fault = check_repeat(request, field);
    if (fault) {
        refuse(request, HTTP_BAD_REQUEST, fault);
    } else if (request->header_count == HTTP_HEADER_LIMIT) {
        refuse(request, HTTP_HEADERS_TOO_LARGE, "there are too many headers");
    } else {
        request->headers = arena_grow(arena, request->headers, request->header_count, sizeof field);
        request->headers[request->header_count++] =
            (struct http_field){arena_string(arena, field.name), arena_string(arena, field.value)};
    }
}

/* Expects as many more bytes of the body as `digits` say; or goes to the end, if that is none. */
static void expect_bytes(struct http_request *request, const char *digits, bool of_chunk)
{
    /* A number that overflows is read as the largest one. */
    unsigned long long count = strtoull(digits, NULL, of_chunk ? 16 : 10);
    if (count > request->body_limit - request->body.length) {
        request->outcome = HTTP_BODY_TOO_LARGE;
        return;
    }
    request->bytes_due = (size_t)count;
    if (count > 0)
        request->stage = of_chunk ? HTTP_AT_CHUNK : HTTP_AT_BODY;
    else if (of_chunk)
        request->stage = HTTP_AT_TRAILER;
    else
        request->outcome = HTTP_COMPLETE;
}

static const char *check_head(const struct http_request *request, const char *length,
                              const char *coding)
{
    if (!request->is_version_1_0 && !http_header(request, "host"))
        return "an HTTP/1.1 request needs a Host header";
    if (length && coding)
        return "Content-Length and Transfer-Encoding are both given";
    if (length && !text_made_of(length, TEXT_DIGITS, HTTP_HEAD_LIMIT))
        return "Content-Length is not a number";
    if (coding && request->is_version_1_0)
        return "HTTP/1.0 has no Transfer-Encoding";
    if (coding && strcasecmp(coding, "chunked") != 0)
        return "Transfer-Encoding must be chunked, and nothing else";
    return NULL;
}

static void end_head(struct http_request *request)
{
    const char *length = http_header(request, "content-length");
    const char *coding = http_header(request, "transfer-encoding");
    const char *expectation = request->is_version_1_0 ? NULL : http_header(request, "expect");
    const char *fault = check_head(request, length, coding);
    request->head_length = request->length;
    request->awaits_continue = expectation && *expectation;
    if (fault)
        refuse(request, HTTP_BAD_REQUEST, fault);
    else if (request->awaits_continue && strcasecmp(expectation, "100-continue") != 0)
        refuse(request, HTTP_EXPECTATION_FAILED, "Expect must be 100-continue");
    else if (coding && request->body_limit == 0)
        request->outcome = HTTP_BODY_TOO_LARGE;
    else if (coding)
        request->stage = HTTP_AT_CHUNK_SIZE;
    else
        expect_bytes(request, length ? length : "0", false);
}

/* A chunk's extensions, after a semicolon, are ignored. */
static void read_chunk_size(struct http_request *request, const char *line)
{
    size_t digits = strspn(line, HEX_DIGITS);
    char next = line[digits + strspn(line + digits, TEXT_BLANKS)];
    if (digits == 0 || (next != '\0' && next != ';'))
        refuse(request, HTTP_BAD_REQUEST, "a chunk's size is not a hexadecimal number");
    else
        expect_bytes(request, line, true);
}

static void read_line(struct http_request *request, char *line)
{
    struct http_field ignored;
    switch (request->stage) {
    case HTTP_AT_REQUEST_LINE:
        read_request_line(request, line);
        break;
    case HTTP_AT_HEADER:
        read_header(request, line);
        break;
    case HTTP_AT_CHUNK_SIZE:
        read_chunk_size(request, line);
        break;
    case HTTP_AT_TRAILER:
        split_field(request, line, &ignored);
        break;
    default:
        refuse(request, HTTP_BAD_REQUEST, "a chunk is longer than its size says");
    }
}

/* Empty lines before the request line are skipped, as RFC 9112 section 2.2 advises. */
static void read_empty_line(struct http_request *request)
{
    if (request->stage == HTTP_AT_HEADER)
        end_head(request);
    else if (request->stage == HTTP_AT_CHUNK_SIZE)
        read_chunk_size(request, "");
    else if (request->stage == HTTP_AT_CHUNK_END)
        request->stage = HTTP_AT_CHUNK_SIZE;
    else if (request->stage == HTTP_AT_TRAILER)
        request->outcome = HTTP_COMPLETE;
}

static void end_line(struct http_request *request)
{
    if (request->line.length > 0)
        read_line(request, request->line.data);
    else
        read_empty_line(request);
    buffer_drop(&request->line, request->line.length);
}

/* Returns whether one more byte that is not of the body is within the limits. */
static bool check_room(struct http_request *request)
{
    size_t overhead = request->length - request->head_length - request->body.length;
    if (request->stage == HTTP_AT_REQUEST_LINE && overhead >= HTTP_HEAD_LIMIT)
        refuse(request, HTTP_URI_TOO_LONG, "the request line is too long");
    else if (request->stage == HTTP_AT_HEADER && overhead >= HTTP_HEAD_LIMIT)
        refuse(request, HTTP_HEADERS_TOO_LARGE, "the headers are too long");
    else if (overhead >= HTTP_CHUNK_OVERHEAD_LIMIT)
        refuse(request, HTTP_CONTENT_TOO_LARGE,
               "there are too many chunks, or too much around them");
    return request->outcome == HTTP_INCOMPLETE;
}

/* A bad byte is refused at once, so that a client which speaks TLS is not kept waiting. */
static void take_line_byte(struct http_request *request, char byte)
{
    if (!check_room(request))
        return;
    request->length++;
    if (byte == '\n')
        end_line(request);
    else if (request->after_carriage_return)
        refuse(request, HTTP_BAD_REQUEST, "a carriage return has no line feed after it");
    else if (byte != '\r' && byte != '\t' && text_is_control(byte))
        refuse(request, HTTP_BAD_REQUEST, "a line has a control character");
    else if (byte != '\r')
        buffer_add_byte(&request->line, byte);
    request->after_carriage_return = byte == '\r';
}

static void take_body(struct http_request *request, const char *bytes, size_t available)
{
    size_t count = available < request->bytes_due ? available : request->bytes_due;
    buffer_append(&request->body, bytes, count);
    request->length += count;
    request->bytes_due -= count;
    if (request->bytes_due > 0)
        return;
    if (request->stage == HTTP_AT_CHUNK)
        request->stage = HTTP_AT_CHUNK_END;
    else
        request->outcome = HTTP_COMPLETE;
}

enum http_progress http_read(struct http_request *request, const char *input, size_t length)
{
    request->body.arena = request->line.arena = request->arena;
    while (request->outcome == HTTP_INCOMPLETE && request->length < length) {
        /* A client that has begun its body is not waiting. */
        request->awaits_continue = false;
        if (request->stage == HTTP_AT_BODY || request->stage == HTTP_AT_CHUNK)
            take_body(request, input + request->length, length - request->length);
        else
            take_line_byte(request, input[request->length]);
    }
    if (request->outcome != HTTP_INCOMPLETE || !request->awaits_continue)
        return request->outcome;
    request->awaits_continue = false;
    return HTTP_AWAITS_CONTINUE;
}

const char *http_header(const struct http_request *request, const char *name)
{
    for (size_t i = 0; i < request->header_count; i++)
        if (text_equal(request->headers[i].name, name))
            return request->headers[i].value;
    return NULL;
}

bool http_has_type(const struct http_request *request, const char *type)
{
    const char *value = http_header(request, "content-type");
    if (!value || strncasecmp(value, type, strlen(type)) != 0)
        return false;
    value += strlen(type);
    value += strspn(value, TEXT_BLANKS);
    return *value == '\0' || *value == ';';
}
