/* The HTTP response to a query: its headers, and the JSON or the page. */
#ifndef RDAP_REPLY_H
#define RDAP_REPLY_H

#include "srrpd/rdap/query.h"

struct reply_manner {
    bool head_only, keeps_alive;
    int64_t retry_after; /* seconds; 0 for no such header */
};

/* Each returns the status that it has written. */
int reply_write(struct buffer *out, const struct query *query, struct reply_manner manner);

/* The answer to OPTIONS, which a browser sends before a script's request with unusual headers. */
int reply_write_options(struct buffer *out, struct reply_manner manner);

#endif
