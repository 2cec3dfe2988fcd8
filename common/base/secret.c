#include "common/base/secret.h"

#include "common/base/text.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#define FAST "blake2b:"
#define SLOW "argon2id:"
/* A stored hash does not record these costs, so other costs would need another scheme name. */
#define SLOW_PASSES 2
#define SLOW_MEMORY ((size_t)19 * 1024 * 1024)
#define GENERATED_LENGTH 32
#define SHORT_LENGTH 16

struct stored_hash {
    bool slow;
    unsigned char salt[SECRET_SALT_SIZE], digest[SECRET_KEY_SIZE];
};

static void start_library(void)
{
    if (sodium_init() < 0)
        abort();
}

static const char *to_hex(struct arena *arena, const unsigned char *bytes, size_t size)
{
    return sodium_bin2hex(arena_allocate(arena, 2 * size + 1), 2 * size + 1, bytes, size);
}

/* Reads `size` bytes in lower-case hexadecimal and the character `end`, and moves past them. */
static bool from_hex(const char **text, unsigned char *bytes, size_t size, char end)
{
    if (strspn(*text, TEXT_DIGITS "abcdef") != 2 * size || (*text)[2 * size] != end)
        return false;
    if (sodium_hex2bin(bytes, size, *text, 2 * size, NULL, NULL, NULL) != 0)
        return false;
    *text += 2 * size + 1;
    return true;
}

static bool read_hash(const char *hash, struct stored_hash *stored)
{
    stored->slow = secret_is_slow(hash);
    if (!stored->slow && !text_starts(hash, FAST))
        return false;
    hash += strlen(stored->slow ? SLOW : FAST);
    return from_hex(&hash, stored->salt, sizeof stored->salt, ':') &&
           from_hex(&hash, stored->digest, sizeof stored->digest, '\0');
}

static const char *write_hash(struct arena *arena, const char *scheme, const unsigned char *salt,
                              const struct secret_derived *derived)
{
    return text_join(arena, scheme, to_hex(arena, salt, SECRET_SALT_SIZE), ":",
                     to_hex(arena, derived->digest, sizeof derived->digest));
}

static void derive_fast(const char *secret, const unsigned char *salt, struct secret_derived *out)
{
    start_library();
    if (crypto_generichash_blake2b_salt_personal((unsigned char *)out, sizeof *out,
                                                 (const unsigned char *)secret, strlen(secret),
                                                 NULL, 0, salt, NULL) != 0)
        abort();
}

/* The job for this secret and salt, which is added if it is new. A NULL salt asks for a new one. */
static struct secret_job *find_job(struct arena *arena, struct secret_work *work,
                                   const char *secret, const unsigned char *salt)
{
    for (size_t i = 0; i < work->count; i++) {
        struct secret_job *job = &work->jobs[i];
        bool same_salt = salt ? memcmp(job->salt, salt, sizeof job->salt) == 0 : job->fresh_salt;
        if (same_salt && text_equal(job->secret, secret))
            return job;
    }
    work->jobs = arena_grow(arena, work->jobs, work->count, sizeof *work->jobs);
    struct secret_job *job = &work->jobs[work->count++];
    *job = (struct secret_job){.secret = secret, .fresh_salt = !salt};
    start_library();
    if (salt)
        memcpy(job->salt, salt, sizeof job->salt);
    else
        randombytes_buf(job->salt, sizeof job->salt);
    return job;
}

const char *secret_generate(struct arena *arena)
{
    static const char alphabet[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" TEXT_DIGITS;
    start_library();
    char *secret = arena_allocate(arena, GENERATED_LENGTH + 1);
    for (size_t i = 0; i < GENERATED_LENGTH; i++)
        secret[i] = alphabet[randombytes_uniform(sizeof alphabet - 1)];
    return secret;
}

const char *secret_generate_short(struct arena *arena)
{
    return arena_copy(arena, secret_generate(arena), SHORT_LENGTH);
}

const char *secret_hash(struct arena *arena, const char *secret)
{
    unsigned char salt[SECRET_SALT_SIZE];
    struct secret_derived derived;
    start_library();
    randombytes_buf(salt, sizeof salt);
    derive_fast(secret, salt, &derived);
    return write_hash(arena, FAST, salt, &derived);
}

enum secret_answer secret_hash_slowly(struct arena *arena, struct secret_work *work,
                                      const char *secret, const char **hash)
{
    const struct secret_job *job = find_job(arena, work, secret, NULL);
    if (!job->done || job->failed)
        return job->done ? SECRET_FAILED : SECRET_PENDING;
    *hash = write_hash(arena, SLOW, job->salt, &job->derived);
    return SECRET_YES;
}

enum secret_answer secret_check(struct arena *arena, struct secret_work *work, const char *hash,
                                const char *secret, struct secret_derived *derived)
{
    struct stored_hash stored;
    if (!hash || !*secret || !read_hash(hash, &stored))
        return SECRET_NO;
    if (stored.slow) {
        const struct secret_job *job = find_job(arena, work, secret, stored.salt);
        if (!job->done || job->failed)
            return job->done ? SECRET_FAILED : SECRET_PENDING;
        *derived = job->derived;
    } else {
        derive_fast(secret, stored.salt, derived);
    }
    return crypto_verify_32(derived->digest, stored.digest) == 0 ? SECRET_YES : SECRET_NO;
}

bool secret_is_hash(const char *hash)
{
    struct stored_hash stored;
    return read_hash(hash, &stored);
}

bool secret_is_slow(const char *hash)
{
    return text_starts(hash, SLOW);
}

bool secret_work_pending(const struct secret_work *work)
{
    return work->count > 0 && !work->jobs[work->count - 1].done;
}

void secret_work_run(struct secret_work *work)
{
    for (size_t i = 0; i < work->count; i++) {
        struct secret_job *job = &work->jobs[i];
        if (job->done)
            continue;
        job->failed = crypto_pwhash((unsigned char *)&job->derived, sizeof job->derived,
                                    job->secret, strlen(job->secret), job->salt, SLOW_PASSES,
                                    SLOW_MEMORY, crypto_pwhash_ALG_ARGON2ID13) != 0;
        job->done = true;
    }
}

const char *secret_fingerprint(struct arena *arena, const unsigned char *key, const char *text)
{
    unsigned char digest[16];
    start_library();
    if (crypto_generichash(digest, sizeof digest, (const unsigned char *)text, strlen(text), key,
                           key ? SECRET_KEY_SIZE : 0) != 0)
        abort();
    return to_hex(arena, digest, sizeof digest);
}
