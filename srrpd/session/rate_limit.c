#include "srrpd/session/rate_limit.h"

#include "common/base/date.h"
#include "common/base/text.h"

/* A token bucket that holds one second's worth. */
struct allowance {
    const char *registrar;
    double requests, counted_at;
};

static struct allowance *find(struct arena *arena, struct allowances *all, const char *registrar)
{
    for (size_t i = 0; i < all->count; i++)
        if (text_equal(all->items[i].registrar, registrar))
            return &all->items[i];
    all->items = arena_grow(arena, all->items, all->count, sizeof *all->items);
    all->items[all->count] = (struct allowance){.registrar = arena_string(arena, registrar)};
    return &all->items[all->count++];
}

bool allowance_take(struct arena *arena, struct allowances *allowances, const char *registrar,
                    double rate)
{
    struct allowance *allowance = find(arena, allowances, registrar);
    double now = date_monotonic();
    allowance->requests += (now - allowance->counted_at) * rate;
    allowance->counted_at = now;
    if (allowance->requests > rate)
        allowance->requests = rate;
    if (allowance->requests < 1)
        return false;
    allowance->requests--;
    return true;
}
