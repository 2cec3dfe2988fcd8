/* What HTTP carries of the SRS: a form with a document and its signature, each way. */
#ifndef SRS_ENVELOPE_H
#define SRS_ENVELOPE_H

#include "srrpd/http/request.h"
#include "srrpd/srs/error.h"

#define ENVELOPE_BODY_LIMIT ((size_t)512 * 1024)

struct envelope {
    int64_t number; /* the registrar's; 0 if `n` is no registrar's number */
    const char *document, *signature;
    size_t document_length;
};

/* For a POST that is complete, or whose body is too large. */
struct error envelope_read(struct arena *arena, const struct http_request *request,
                           enum http_progress progress, struct envelope *envelope);

void envelope_write(struct buffer *out, const char *document, const char *signature);

/* A refusal by HTTP's own means, and so with no signature. */
void envelope_write_refusal(struct buffer *out, const struct http_request *request, int status,
                            const char *cause);

#endif
