/*
 * One request and its reply. Its steps come in this order, and each is a transaction or a task:
 *
 *     find the signer's keys
 *     verify the signature, and read the document
 *     for each action: its steps; then perhaps wait for its job, and one step more
 *     sign the reply
 *     store the signed request and reply, if an action has an ActionId
 */
#ifndef SRS_EXCHANGE_H
#define SRS_EXCHANGE_H

#include "srrpd/session/session.h"
#include "srrpd/srs/document.h"
#include "srrpd/srs/envelope.h"
#include "srrpd/srs/job.h"
#include "srrpd/srs/perform.h"
#include "srrpd/srs/signing.h"

struct exchange {
    struct session *session;
    void (*next)(struct exchange *exchange); /* what follows the step that is under way; or NULL */
    struct arena step_arena;

    struct http_request http;
    enum http_progress progress;
    double deadline; /* of the whole request */
    struct envelope envelope;
    struct signing signing;
    struct signer signer;
    struct login login;
    struct document document;
    struct error error; /* of the whole request */

    struct performance performance;
    struct job job;
    struct list responses; /* of the actions so far */
    size_t response_bytes;
    struct list action_ids;
    struct signed_document signed_texts;
};

/* Starts on a POST that is complete, or whose body is too large. */
void exchange_start(struct exchange *exchange, struct session *session);

/* Sets the session's next job or task, if there is one. */
void exchange_advance(struct exchange *exchange);

#endif
