/*
 * Making and checking secrets. A stored hash is SCHEME:SALT:DIGEST, in hexadecimal. The scheme is
 * "blake2b", which costs a microsecond, or "argon2id", which is slow on purpose.
 */
#ifndef BASE_SECRET_H
#define BASE_SECRET_H

#include "common/base/arena.h"

#define SECRET_KEY_SIZE 32
#define SECRET_SALT_SIZE 16

/* What hashing a secret gives. Only `digest` is stored, so only the secret can give `key`. */
struct secret_derived {
    unsigned char digest[SECRET_KEY_SIZE];
    unsigned char key[SECRET_KEY_SIZE];
};

/*
 * The Argon2 work of one request. It must not run inside a transaction or an event loop, so a
 * function that needs it notes it here and answers SECRET_PENDING. Whoever owns the request calls
 * secret_work_run, from any thread, and runs the request again. Start with a zeroed struct.
 */
struct secret_work {
    struct secret_job {
        const char *secret;
        unsigned char salt[SECRET_SALT_SIZE];
        struct secret_derived derived;
        bool fresh_salt, done, failed;
    } * jobs;
    size_t count;
};

enum secret_answer {
    SECRET_YES,
    SECRET_NO,
    SECRET_PENDING,
    SECRET_FAILED, /* Argon2 could not allocate its memory */
};

/* A new secret of 32 letters and digits: 190 random bits. */
const char *secret_generate(struct arena *arena);

/* One of 16, the most that EPP carries without an extension: 95 random bits. */
const char *secret_generate_short(struct arena *arena);

/* The fast hash, for generated secrets and for domain-auth. */
const char *secret_hash(struct arena *arena, const char *secret);

/* The slow hash, for a pass-phrase that a person chose. */
enum secret_answer secret_hash_slowly(struct arena *arena, struct secret_work *work,
                                      const char *secret, const char **hash);

/* Compares in constant time. A NULL hash and an empty secret never match. Sets `derived` if YES. */
enum secret_answer secret_check(struct arena *arena, struct secret_work *work, const char *hash,
                                const char *secret, struct secret_derived *derived);

bool secret_is_hash(const char *hash);
bool secret_is_slow(const char *hash);

bool secret_work_pending(const struct secret_work *work);
void secret_work_run(struct secret_work *work);

/* 32 hexadecimal digits of BLAKE2b over `text`, keyed by SECRET_KEY_SIZE bytes unless NULL. */
const char *secret_fingerprint(struct arena *arena, const unsigned char *key, const char *text);

#endif
