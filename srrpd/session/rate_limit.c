#include "srrpd/session/rate_limit.h"

#include "common/base/date.h"
#include "common/base/text.h"

#include <arpa/inet.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#define MINUTE 60.0
#define PEER_GROUPS 8192
#define SLOTS_IN_GROUP 8
#define IPV6_NETWORK_BYTES 8

/* A leaky bucket: each request adds one, and `limit` of them drain away in each period. */
struct bucket {
    double level, measured_at;
};

static void drain(struct bucket *bucket, int64_t limit, double period)
{
    double now = date_monotonic();
    bucket->level -= (now - bucket->measured_at) * (double)limit / period;
    if (bucket->level < 0)
        bucket->level = 0;
    bucket->measured_at = now;
}

static bool has_room(const struct bucket *bucket, int64_t limit)
{
    return bucket->level + 1 <= (double)limit;
}

struct registrar_rate {
    const char *registrar;
    struct bucket bucket;
};

static struct bucket *bucket_of_registrar(struct arena *arena, struct registrar_rates *rates,
                                          const char *registrar)
{
    for (size_t i = 0; i < rates->count; i++)
        if (text_equal(rates->items[i].registrar, registrar))
            return &rates->items[i].bucket;
    rates->items = arena_grow(arena, rates->items, rates->count, sizeof *rates->items);
    rates->items[rates->count] =
        (struct registrar_rate){.registrar = arena_string(arena, registrar)};
    return &rates->items[rates->count++].bucket;
}

bool rate_limit_registrar(struct arena *arena, struct registrar_rates *rates, const char *registrar,
                          int64_t per_second)
{
    struct bucket *bucket = bucket_of_registrar(arena, rates, registrar);
    drain(bucket, per_second, 1);
    if (!has_room(bucket, per_second))
        return false;
    bucket->level++;
    return true;
}

struct peer_rate {
    uint64_t peer; /* the hash of its address */
    struct bucket bucket;
};

static uint64_t hash_peer(const struct peer_rates *rates, const char *address)
{
    unsigned char bytes[sizeof(struct in6_addr)], digest[crypto_shorthash_BYTES];
    if (inet_pton(AF_INET6, address, bytes) == 1)
        crypto_shorthash(digest, bytes, IPV6_NETWORK_BYTES, rates->key);
    else
        crypto_shorthash(digest, (const unsigned char *)address, strlen(address) + 1, rates->key);
    uint64_t hash;
    memcpy(&hash, digest, sizeof hash);
    return hash;
}

/*
 * The peer's own slot. If it has none, the slot in its group that has counted least, and so loses
 * least.
 */
static struct peer_rate *find_slot(struct peer_limit limit, uint64_t *peer)
{
    struct peer_rates *rates = limit.rates;
    size_t groups = limit.is_only_peer ? 1 : PEER_GROUPS;
    if (!rates->slots) {
        if (sodium_init() < 0)
            abort();
        randombytes_buf(rates->key, sizeof rates->key);
        rates->slots = arena_allocate(limit.arena, sizeof *rates->slots * groups * SLOTS_IN_GROUP);
    }
    *peer = hash_peer(rates, limit.address);
    struct peer_rate *group = &rates->slots[*peer % groups * SLOTS_IN_GROUP], *emptiest = group;
    for (struct peer_rate *slot = group; slot < group + SLOTS_IN_GROUP; slot++) {
        drain(&slot->bucket, limit.per_minute, MINUTE);
        if (slot->peer == *peer)
            return slot;
        if (slot->bucket.level < emptiest->bucket.level)
            emptiest = slot;
    }
    return emptiest;
}

int64_t rate_limit_peer_delay(struct peer_limit limit)
{
    uint64_t peer;
    const struct peer_rate *slot = find_slot(limit, &peer);
    if (slot->peer != peer || has_room(&slot->bucket, limit.per_minute))
        return 0;
    double excess = slot->bucket.level + 1 - (double)limit.per_minute;
    return (int64_t)(excess * MINUTE / (double)limit.per_minute) + 1;
}

void rate_limit_peer_count(struct peer_limit limit)
{
    uint64_t peer;
    struct peer_rate *slot = find_slot(limit, &peer);
    if (slot->peer != peer)
        slot->bucket.level = 0;
    slot->peer = peer;
    slot->bucket.level++;
}
