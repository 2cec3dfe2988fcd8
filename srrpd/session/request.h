/*
 * The steps of a request, which a driver takes in this order once the session is ready. Only
 * request_execute uses the store, so nothing else is done inside the gate.
 */
#ifndef SESSION_REQUEST_H
#define SESSION_REQUEST_H

#include "srrpd/session/session.h"

void request_parse(struct session *session);

/*
 * Runs the request's transaction, if it has one. Returns false if that needs Argon2 first: call
 * secret_work_run on the session's secret_work, and then this again.
 */
bool request_execute(struct session *session);

/* Takes back the outcome of a transaction, because the batch that it was in has failed. */
void request_fail(struct session *session, const char *error);

/* Writes the session's reply, and then the request's line in the log. */
void request_render(struct session *session);

/* Writes only the line in the log, for a connection that is dropped or turned away. */
void request_log(struct session *session);

#endif
