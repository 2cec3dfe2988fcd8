#include "srrpd/rdap/reply.h"

#include "common/base/text.h"
#include "srrpd/http/response.h"
#include "srrpd/rdap/json/answer.h"
#include "srrpd/rdap/page/page.h"
#include "srrpd/rdap/page/style.h"

#define METHODS "GET, HEAD, OPTIONS"
#define ANY_ORIGIN "Access-Control-Allow-Origin: *\r\n"
#define USUAL_BODY_BYTES 3500

static const char *type_of(enum answer_form form)
{
    if (form == FORM_PAGE)
        return "text/html; charset=utf-8";
    return form == FORM_JSON_FOR_BROWSER ? "application/json" : RDAP_MEDIA_TYPE;
}

/* The page may use its own style and its form, and nothing else. Its icon is an empty data: URL. */
static void add_page_policy(struct buffer *headers)
{
    buffer_join(headers, "Content-Security-Policy: default-src 'none'; style-src 'sha256-",
                style_hash(headers->arena),
                "'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'\r\n"
                "Referrer-Policy: no-referrer\r\n");
}

static const char *headers_of(const struct query *query, struct reply_manner manner)
{
    struct buffer headers = {.arena = query->arena};
    buffer_add(&headers, ANY_ORIGIN "Vary: Accept\r\nX-Content-Type-Options: nosniff\r\n");
    if (query->form == FORM_PAGE)
        add_page_policy(&headers);
    if (manner.retry_after)
        buffer_join(&headers, "Retry-After: ", text_number(query->arena, manner.retry_after, 1),
                    "\r\nAccess-Control-Expose-Headers: Retry-After\r\n");
    return headers.data;
}

int reply_write(struct buffer *out, const struct query *query, struct reply_manner manner)
{
    struct buffer body = {.arena = query->arena};
    buffer_reserve(&body, USUAL_BODY_BYTES);
    if (query->form == FORM_PAGE)
        page_write(&body, query);
    else
        answer_write(&body, query);
    int status = query->problem.status ? query->problem.status : HTTP_OK;
    http_write(out,
               &(struct http_response){.status = status,
                                       .type = type_of(query->form),
                                       .allow = status == HTTP_METHOD_NOT_ALLOWED ? METHODS : NULL,
                                       .headers = headers_of(query, manner),
                                       .body = body.data,
                                       .head_only = manner.head_only,
                                       .keeps_alive = manner.keeps_alive});
    return status;
}

int reply_write_options(struct buffer *out, struct reply_manner manner)
{
    http_write(out, &(struct http_response){.status = HTTP_NO_CONTENT,
                                            .allow = METHODS,
                                            .headers = ANY_ORIGIN
                                            "Access-Control-Allow-Methods: " METHODS "\r\n"
                                            "Access-Control-Allow-Headers: *\r\n"
                                            "Access-Control-Max-Age: 86400\r\n",
                                            .keeps_alive = manner.keeps_alive});
    return HTTP_NO_CONTENT;
}
