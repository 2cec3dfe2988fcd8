/* The keys that were used lately, as the library has loaded them. */
#ifndef OPENPGP_CACHE_H
#define OPENPGP_CACHE_H

#include "common/base/secret.h"
#include "common/openpgp/library.h"

enum cache_kind {
    CACHE_SECRET,              /* the text is an armoured secret key */
    CACHE_PUBLIC,              /* it is a stored key */
    CACHE_PUBLIC_WITHOUT_SHA1, /* the same, loaded with `distrust_sha1` */
};

struct cached_key {
    char *text; /* NULL if the place is free */
    enum cache_kind kind;
    struct library_key *key;
    bool has_sha1_signature;
    unsigned char derived[SECRET_KEY_SIZE]; /* from a secret key's numbers */
    /* The user sets it when the key is refused. It is then loaded again, in the next second. */
    bool refused;
    int64_t loaded_at;
    uint64_t last_use;
};

/* Start with `{.library = library}`. Secret keys are apart, so that no client can push them out. */
struct cache {
    const struct library *library;
    struct cached_key secret_keys[4], public_keys[256];
    uint64_t uses;
};

/* The key, which lasts until the next call; or NULL, and what is wrong with the text. */
struct cached_key *cache_find(struct cache *cache, enum cache_kind kind, const char *text,
                              const char **fault);

void cache_clear(struct cache *cache);

#endif
