/*
 * Limits on the rate of requests, by registrar and by peer address. A zeroed struct has counted
 * none.
 */
#ifndef SESSION_RATE_LIMIT_H
#define SESSION_RATE_LIMIT_H

#include "common/base/arena.h"

struct registrar_rates {
    struct registrar_rate *items;
    size_t count;
};

/* Counts a request. Returns whether the registrar is within `per_second`. */
bool rate_limit_registrar(struct arena *arena, struct registrar_rates *rates, const char *registrar,
                          int64_t per_second);

/* A table of a fixed size, so that no number of addresses can use up the memory. */
struct peer_rates {
    struct peer_rate *slots; /* made at the first use */
    unsigned char key[16];   /* of the hash, so that no one can choose addresses that collide */
};

/* An IPv6 peer is counted with all of its /64, which one host may well have. */
struct peer_limit {
    struct arena *arena;
    struct peer_rates *rates;
    const char *address;
    int64_t per_minute;
    bool is_only_peer; /* of this process, which then needs only a small table */
};

/* The seconds, rounded up, until the peer has room for one more; 0 if it has now. */
int64_t rate_limit_peer_delay(struct peer_limit limit);
void rate_limit_peer_count(struct peer_limit limit);

#endif
