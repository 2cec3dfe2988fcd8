/* The roots of a request and of its reply. Nothing here uses the store or the configuration. */
#ifndef SRS_DOCUMENT_H
#define SRS_DOCUMENT_H

#include "srrpd/srs/error.h"

#define DOCUMENT_ACTION_LIMIT 100

struct document {
    int64_t version, minor_version; /* those that the reply has */
    const char *acts_for;           /* the root's RegistrarId as it was given, or NULL */
    struct action *actions;
    size_t action_count;
};

/* Reads a request whose signature is good. The error, if there is one, is that of the whole
 * request. */
struct error document_read(struct arena *arena, const char *bytes, size_t length, bool has_tls,
                           struct document *document);

/* The reply: the error if it has an id, and otherwise the Responses. `recipient` is 0 if it is not
 * known. */
const char *document_write_reply(struct arena *arena, const struct document *document,
                                 int64_t recipient, const struct error *error,
                                 const struct list *responses);

#endif
