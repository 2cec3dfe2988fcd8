/* TCP with deadlines, which are times on date_monotonic's clock. */
#ifndef SRRP_TCP_H
#define SRRP_TCP_H

#include "common/base/endpoint.h"

/* Tries each of the server's addresses. Returns a non-blocking socket, or -1 and sets `error`. */
int tcp_connect(struct arena *arena, const struct endpoint *server, double deadline,
                const char **error);

#endif
