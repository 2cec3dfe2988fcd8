/* TCP with deadlines, which are times on date_monotonic's clock. */
#ifndef SRRP_TCP_H
#define SRRP_TCP_H

#include "tools/srrp/server.h"

/* Tries each of the server's addresses. Returns a non-blocking socket, or -1 and a fault. */
int tcp_connect(struct arena *arena, const struct server *server, double deadline,
                const char **fault);

/* Waits for poll's `events`. False, with the cause in errno, if the deadline comes first. */
bool tcp_wait(int descriptor, short events, double deadline);

#endif
