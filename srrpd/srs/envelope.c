#include "srrpd/srs/envelope.h"

#include "common/base/text.h"
#include "srrpd/http/form.h"
#include "srrpd/http/response.h"

enum {
    NUMBER,
    DOCUMENT,
    SIGNATURE,
    FIELDS
};

static const char *const field_names[FIELDS] = {"n", "r", "s"};

/* The first field of each name goes into `found`. Returns whether there are others. */
static bool find_fields(struct arena *arena, const struct buffer *body, struct form_field *found)
{
    struct form_field fields[4 * FIELDS];
    size_t count = form_read(arena, buffer_text(body), body->length, fields, COUNT(fields)),
           taken = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t place = 0; place < FIELDS; place++) {
            if (found[place].name || !text_equal(fields[i].name, field_names[place]))
                continue;
            found[place] = fields[i];
            taken++;
        }
    }
    return taken < count;
}

struct error envelope_read(struct arena *arena, const struct http_request *request,
                           enum http_progress progress, struct envelope *envelope)
{
    if (progress == HTTP_BODY_TOO_LARGE)
        return (struct error){
            .id = "REQUEST_TOO_LONG",
            .description = arena_format(arena, "the body is longer than the limit of %zu bytes",
                                        ENVELOPE_BODY_LIMIT)};
    if (!http_has_type(request, FORM_TYPE))
        return (struct error){.id = "WRONG_MIME_TYPE",
                              .description = "Content-Type must be " FORM_TYPE};

    struct form_field found[FIELDS] = {0};
    bool has_others = find_fields(arena, &request->body, found);
    for (size_t place = 0; place < FIELDS; place++)
        if (!found[place].value || found[place].length == 0)
            return (struct error){
                "MISSING_POST_PARAMETERS",
                text_join(arena, "the field ", field_names[place], " is missing or empty"),
                {field_names[place]}};
    if (has_others)
        return (struct error){.id = "EXTRA_POST_PARAMETERS",
                              .description =
                                  "the form must have n, r and s, each once, and nothing else"};

    *envelope = (struct envelope){.document = found[DOCUMENT].value,
                                  .document_length = found[DOCUMENT].length,
                                  .signature = found[SIGNATURE].value};
    struct list words = list_split(arena, found[NUMBER].value, TEXT_BLANKS "\r\n");
    if (words.count != 1 || !text_parse_number(words.items[0], 1, INT32_MAX, &envelope->number))
        envelope->number = 0;
    return (struct error){0};
}

void envelope_write(struct buffer *out, const char *document, const char *signature)
{
    const struct form_field fields[] = {{.name = field_names[DOCUMENT], .value = document},
                                        {.name = field_names[SIGNATURE], .value = signature}};
    size_t length = form_length(fields, COUNT(fields));
    http_write_head(out, &(struct http_response){.status = 200, .type = FORM_TYPE}, length);
    buffer_reserve(out, length);
    form_write(out, fields, COUNT(fields));
}

void envelope_write_refusal(struct buffer *out, const struct http_request *request, int status,
                            const char *cause)
{
    http_write(out, &(struct http_response){.status = status,
                                            .type = "text/plain; charset=utf-8",
                                            .allow = status == 405 ? "POST" : NULL,
                                            .body = text_join(out->arena, cause, "\n"),
                                            .head_only = text_equal(request->method, "HEAD")});
}
