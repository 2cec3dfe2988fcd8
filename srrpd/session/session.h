/*
 * A session is one connection, as bytes in and bytes out. A driver owns the socket and calls the
 * session_ functions; a protocol fills in `struct protocol` and never sees the socket.
 *
 * For each request a driver calls: receive until ready; answer (and, while that returns false,
 * secret_work_run and answer again); log; then it writes `reply`, and calls finish.
 */
#ifndef SESSION_SESSION_H
#define SESSION_SESSION_H

#include "common/registry/objects/registrar.h"
#include "srrpd/session/service.h"

/* How long a driver goes on reading from a client that it has refused, so that no reset is sent. */
#define SESSION_LINGER_SECONDS 2.0

/* What the log line says of a request. Only checked values go here, never raw input. */
struct session_entry {
    const char *registrar, *command, *object, *reason;
    int code;
    bool login_failed, trouble;
};

struct session {
    struct service *service;
    const struct protocol *protocol;
    struct arena lasting; /* lives as long as the connection */
    struct peer peer;
    void *state; /* the protocol's own, zeroed at the start */

    struct buffer input;
    struct arena input_arena;
    size_t blanks_skipped; /* since the last request */
    bool input_ended, timed_out;
    const char *cut_short; /* why the server timed it out before its deadline; or NULL */
    double deadline;       /* for the input, on the monotonic clock */
    bool may_idle;         /* between requests, idle-timeout applies */
    bool closing;          /* close after this reply */
    bool refused_early;    /* the client may still be sending */

    /* Of the current request. */
    struct arena arena;
    size_t request_length;
    double started;
    struct secret_work secret_work;
    bool used_store, admitted;
    struct buffer reply;
    struct session_entry entry;
};

struct protocol {
    const char *name;
    size_t state_size;
    const char *too_busy;  /* all that a connection over the limit is told */
    bool too_busy_has_nul; /* its NUL is sent too */
    /* May be NULL. Writes what the server says first. */
    void (*greet)(struct session *session);
    /* Whether there is something to answer; then it sets request_length. */
    bool (*frame)(struct session *session);
    /* Also called when the session has timed out. Does nothing if secret work is pending. */
    void (*answer)(struct session *session);
    /* Replaces the reply with one that says that the server failed. */
    void (*fail)(struct session *session);
    /* May be NULL. */
    void (*end)(struct session *session);
};

/* NULL if there is none of that name. */
const struct protocol *protocol_find(const char *name);

void session_start(struct session *session, struct service *service,
                   const struct protocol *protocol);
void session_end(struct session *session);

/* Either may be NULL. An address that is not one is taken as unknown. */
void session_set_peer(struct session *session, const char *address, const char *subject);

/* A length of 0 is the end of the input. */
void session_receive(struct session *session, const char *bytes, size_t length);

/* Removes bytes that are not the protocol's from the start of the input. */
void session_drop_input(struct session *session, size_t length);

/* Makes the reply, and the log entry, that of a connection for which there is no room. */
void session_turn_away(struct session *session);

/* Whether the connection is between two requests, with nothing of the second come yet. */
bool session_is_idle(const struct session *session);

/* Whether there is something to answer. At the end of the input there always is. */
bool session_ready(struct session *session);

bool session_answer(struct session *session);

/* Takes back an answer that rested on a batch which then failed. */
void session_fail(struct session *session, const char *reason);

void session_log(struct session *session);

/* Whether to read and drop input for a while before closing. */
bool session_should_linger(const struct session *session);

/* Forgets the request and its reply. */
void session_finish(struct session *session);

/* For protocols: runs one transaction, and notes in the log entry what went wrong. */
void session_call(struct session *session, struct call *call, enum store_mode mode, call_work *work,
                  void *argument);

/*
 * For protocols: registrar_log_in, or registrar_resume if there is no secret; then the rate limit.
 */
bool session_log_in(struct session *session, struct call *call, struct login *login);

#endif
