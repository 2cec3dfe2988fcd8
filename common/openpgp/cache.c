#include "common/openpgp/cache.h"

#include "common/base/text.h"
#include "common/openpgp/armour.h"
#include "common/openpgp/stored_key.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/*
 * A key's own dates are compared at each use. Those of its self-signatures, which may lie ahead or
 * run out, are compared only when it is loaded. So it is loaded again after this many seconds.
 */
#define LIFETIME 60

/* Part of what is derived from a secret key, and so of all that is sealed with that. */
#define DERIVATION_LABEL "srrpd: a key derived from an OpenPGP secret key"

static void release(const struct cache *cache, struct cached_key *cached)
{
    if (cached->key)
        cache->library->unload(cached->key);
    if (cached->text)
        sodium_memzero(cached->text, strlen(cached->text));
    free(cached->text);
    sodium_memzero(cached, sizeof *cached);
}

static void derive(struct packet_bytes number, unsigned char derived[SECRET_KEY_SIZE])
{
    if (sodium_init() < 0 ||
        crypto_generichash(derived, SECRET_KEY_SIZE, number.start, number.length,
                           (const unsigned char *)DERIVATION_LABEL, strlen(DERIVATION_LABEL)) != 0)
        abort();
}

/* The file may hold the public half too, as a backup often does. */
static const char *find_secret_key(const char *text, struct buffer *packets,
                                   struct packet_key *found)
{
    const char *fault = armour_read(text, strlen(text), packets);
    struct packet_bytes rest = packet_bytes_of(packets);
    size_t count = 0;
    while (!fault) {
        struct packet_key key;
        fault = packet_take_key(&rest, &key);
        if (key.has_secret_packets && count++ == 0)
            *found = key;
        if (rest.length == 0)
            break;
    }
    if (fault)
        return fault;
    if (count != 1)
        return count ? "there is more than one secret key"
                     : "this is a public key, not a secret one";
    return found->secret_number.length ? NULL
                                       : "the key has a pass-phrase, or its secret is missing";
}

static const char *load(const struct cache *cache, struct arena *arena, const char *text,
                        struct cached_key *cached)
{
    struct buffer packets = {.arena = arena};
    struct packet_key key = {0};
    bool is_secret = cached->kind == CACHE_SECRET;
    const char *fault =
        is_secret ? find_secret_key(text, &packets, &key) : stored_key_read(text, &packets, &key);
    if (fault)
        return fault;
    cached->key = cache->library->load(key.bytes, cached->kind == CACHE_PUBLIC_WITHOUT_SHA1);
    if (!cached->key)
        return PACKET_DAMAGED_KEY;
    if (is_secret)
        derive(key.secret_number, cached->derived);
    else if (!text_starts(text, cache->library->fingerprint(cached->key)))
        return "the stored key has another key's fingerprint";
    cached->has_sha1_signature = key.has_sha1_signature;
    cached->text = strdup(text);
    if (!cached->text)
        abort();
    return NULL;
}

static bool holds(const struct cached_key *cached, enum cache_kind kind, const char *text)
{
    return cached->kind == kind && text_equal(cached->text, text);
}

/* The key's place; or else a free one, or the one that has not been used for longest. */
static struct cached_key *find_place(struct cache *cache, enum cache_kind kind, const char *text)
{
    struct cached_key *places = kind == CACHE_SECRET ? cache->secret_keys : cache->public_keys;
    size_t count = kind == CACHE_SECRET ? COUNT(cache->secret_keys) : COUNT(cache->public_keys);
    struct cached_key *oldest = places;
    for (struct cached_key *place = places; place < places + count; place++) {
        if (holds(place, kind, text))
            return place;
        if (place->last_use < oldest->last_use)
            oldest = place;
    }
    return oldest;
}

static bool is_fresh(const struct cached_key *cached, int64_t now)
{
    return now >= cached->loaded_at && now - cached->loaded_at < (cached->refused ? 1 : LIFETIME);
}

struct cached_key *cache_find(struct cache *cache, enum cache_kind kind, const char *text,
                              const char **fault)
{
    int64_t now = time(NULL);
    struct cached_key *cached = find_place(cache, kind, text);
    *fault = NULL;
    if (!holds(cached, kind, text) || !is_fresh(cached, now)) {
        struct arena arena = {0};
        release(cache, cached);
        *cached = (struct cached_key){.kind = kind, .loaded_at = now};
        *fault = load(cache, &arena, text, cached);
        arena_free(&arena);
    }
    if (*fault) {
        release(cache, cached);
        return NULL;
    }
    cached->last_use = ++cache->uses;
    return cached;
}

void cache_clear(struct cache *cache)
{
    for (size_t i = 0; i < COUNT(cache->secret_keys); i++)
        release(cache, &cache->secret_keys[i]);
    for (size_t i = 0; i < COUNT(cache->public_keys); i++)
        release(cache, &cache->public_keys[i]);
}
