/* A limit on each registrar's rate of requests. A zeroed struct has counted none. */
#ifndef SESSION_RATE_LIMIT_H
#define SESSION_RATE_LIMIT_H

#include "common/base/arena.h"

struct allowances {
    struct allowance *items;
    size_t count;
};

/* Counts a request, and says whether it is within `rate` a second. */
bool allowance_take(struct arena *arena, struct allowances *allowances, const char *registrar,
                    double rate);

#endif
