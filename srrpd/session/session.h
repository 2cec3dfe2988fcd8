/*
 * A session is one connection, as bytes in and bytes out. A driver owns the socket and calls the
 * functions here and in request.h. A protocol fills in `struct protocol`, and never sees the
 * socket.
 */
#ifndef SESSION_SESSION_H
#define SESSION_SESSION_H

#include "common/registry/operations/login.h"
#include "srrpd/session/service.h"

/* How long a driver goes on reading from a client that it has refused, so that no reset is sent. */
#define SESSION_LINGER_SECONDS 2.0

/* What the log line says of a request. Only checked values go here, never raw input. */
struct session_entry {
    const char *registrar, *command, *object, *reason;
    const char *error;       /* the protocol's name for the refusal, where its code does not tell */
    const char *source;      /* the address of whomever the client says that it asks for */
    const char *transaction; /* the id that the server gave the request, if the protocol has one */
    int code;
    bool login_failed;
    bool server_error; /* the store failed, or a record is damaged */
};

/* The transaction that a request needs. The work's argument is the session's `request`. */
struct session_job {
    call_work *work; /* NULL if the request is answered without the store */
    enum store_mode mode;
    struct login *login; /* checked before the work runs; NULL for a request of the public */
    bool precedes_login; /* it only finds what a login needs, and is limited as logins are */
};

/* A resident server has a thread for each lane, so that no kind of slow work delays another. */
enum session_lane {
    LANE_HASHES,
    LANE_SIGNATURES,
    LANE_CHILDREN, /* waiting for another process */
    SESSION_LANES,
};

/*
 * A step that is too slow for the event loop. Its argument is the session's `request`. It may use
 * the session's arenas, but not the store, the configuration or the log.
 */
struct session_task {
    void (*run)(void *request);
    enum session_lane lane;
};

struct session {
    struct service *service;
    const struct protocol *protocol;
    struct arena lasting; /* lives as long as the connection */
    struct peer peer;
    bool has_tls; /* what --tls says of the connection */
    void *state;  /* the protocol's own, zeroed at the start */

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
    void *request; /* the protocol's own */
    struct call call;
    struct session_job job;
    struct session_task task;
    struct secret_work secret_work;
    bool logged_in; /* the job's login has passed, so its work has run */
    bool counted;   /* towards a rate limit, which a second run must not do again */
    struct buffer reply;
    struct session_entry entry;
};

/*
 * A resident server limits the memory that unfinished requests hold. Each kind has a budget of its
 * own, so that it cannot crowd out the others.
 */
enum input_budget {
    BUDGET_OF_SMALL_REQUESTS,
    BUDGET_OF_LARGE_REQUESTS,
    BUDGET_OF_PUBLIC,
    INPUT_BUDGETS,
};

struct protocol {
    const char *name;
    unsigned rules; /* of enum rule */
    size_t state_size;
    enum input_budget input_budget;
    bool keeps_connection; /* for further requests */
    /* May be NULL. What session_timeout returns, in place of request-timeout and idle-timeout. */
    int64_t (*timeout)(const struct config *config, bool is_idle);

    const char *too_busy;  /* all that a connection over the limit is told */
    bool too_busy_has_nul; /* its NUL is sent too */
    /* In place of `too_busy`, for a reply that is not the same each time. */
    void (*write_too_busy)(struct session *session);
    bool has_binary_frames; /* so that a blank before a request is not skipped */
    /* May be NULL. Writes what the server says first. */
    void (*greet)(struct session *session);
    /* Returns whether there is something to answer, and then sets request_length. */
    bool (*frame)(struct session *session);
    /*
     * Reads the request, and sets `request` and `job`. It has the call to record a refusal in, but
     * no store. Also called when the input has ended or timed out.
     */
    void (*parse)(struct session *session);
    /*
     * May be NULL. For a request of several steps: it is called after each, with no store, and sets
     * the next `job` or `task`. If it sets neither, the request is rendered.
     */
    void (*advance)(struct session *session);

    /* Writes the reply and the log entry, from the call's result and what the job's work found. */
    void (*render)(struct session *session);
    /* May be NULL. */
    void (*end)(struct session *session);
};

/* What a port offers: --protocol and --tls. */
struct offer {
    const struct protocol *protocol;
    bool has_tls;
};

void session_start(struct session *session, struct service *service, struct offer offer);
void session_end(struct session *session);

/*
 * The address and the subject may each be NULL. An address that is not valid is taken as unknown.
 */
void session_set_peer(struct session *session, const char *address, const char *subject);

/* A length of 0 is the end of the input. */
void session_receive(struct session *session, const char *bytes, size_t length);

/* Removes bytes that are not the protocol's from the start of the input. */
void session_drop_input(struct session *session, size_t length);

/* Makes the reply, and the log entry, that of a connection for which there is no room. */
void session_turn_away(struct session *session);

/* Returns whether the connection is between two requests, with nothing of the second come yet. */
bool session_is_idle(const struct session *session);

/* The seconds that a client may be idle; or else that it has to send a request or take a reply. */
double session_timeout(const struct session *session, bool is_idle);

/* Returns whether there is something to answer. At the end of the input there always is. */
bool session_ready(struct session *session);

/* Returns whether to read and drop input for a while before closing. */
bool session_should_linger(const struct session *session);

/* Forgets the request and its reply. */
void session_finish(struct session *session);

#endif
