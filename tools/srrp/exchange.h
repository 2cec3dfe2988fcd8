/* Getting a final answer: the servers in turn, in rounds, with a growing pause between rounds. */
#ifndef SRRP_EXCHANGE_H
#define SRRP_EXCHANGE_H

#include "tools/srrp/attempt.h"
#include "tools/srrp/request.h"

struct exchange {
    struct attempt outcome; /* the final answer; failing that, the most informative try */
    struct list failures;   /* each different failure before it, as attempt_describe puts it */
    bool doubtful;          /* a try that brought no final answer may still have had its effect */
};

/* Every try sends the same bytes, and so the same request-id. */
struct exchange exchange_run(struct arena *arena, const struct options *options, SSL_CTX *tls,
                             const struct request *request);

#endif
