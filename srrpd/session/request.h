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
 * request_work, and then this again.
 */
bool request_execute(struct session *session);

/*
 * Goes on to the next step, once the last one is on disk. Returns whether there is one: the
 * session's task if it has one, and otherwise another request_execute.
 */
bool request_advance(struct session *session);

/* Does the slow work that the request waits for, in any thread: its task, or else Argon2. */
void request_work(struct session *session);

/* Takes all of the steps, for a driver that may wait for each. */
void request_run_steps(struct session *session);

/*
 * For a protocol's `parse`: counts a request of the public towards peer-rate-limit. Returns 0; or
 * else it has refused the call, and returns the seconds that the peer should wait. A one-shot
 * process can count only the requests of its own connection.
 */
int64_t request_count_public(struct session *session);

/* Counts and logs a login that has failed outside a transaction, as by a bad signature. */
void request_note_failed_login(struct session *session);

/* Takes back the outcome of a transaction, because the batch that it was in has failed. */
void request_fail(struct session *session, const char *error);

/* Puts into the log entry what it needs of the call's result. */
void request_note_result(struct session *session);

/* Writes the session's reply, and then the request's line in the log. */
void request_render(struct session *session);

/* Writes only the line in the log, for a connection that is dropped or turned away. */
void request_log(struct session *session);

#endif
