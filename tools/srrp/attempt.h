/* One try of one server: connect, send, read the reply, all within the timeout. */
#ifndef SRRP_ATTEMPT_H
#define SRRP_ATTEMPT_H

#include "tools/srrp/reply.h"
#include "tools/srrp/tls.h"

enum attempt_result {
    ATTEMPT_ANSWERED,
    ATTEMPT_UNREACHED,   /* nothing was sent */
    ATTEMPT_TLS_REFUSED, /* no request was taken, and a retry cannot help */
    ATTEMPT_LOST,        /* the server may have run the request */
};

struct attempt {
    const struct endpoint *server;
    enum attempt_result result;
    struct reply reply; /* if answered */
    const char *error;  /* if not */
    double seconds;
};

/* `tls` is NULL for plain TCP. SIGPIPE must be ignored. */
struct attempt attempt_run(struct arena *arena, const struct options *options, SSL_CTX *tls,
                           const struct endpoint *server, const struct buffer *request);

/* The server, then its reply or the error, in one line. */
const char *attempt_describe(struct arena *arena, const struct attempt *attempt);

#endif
