#include "tests/fuzz/stand_ins.h"

#include "common/base/text.h"
#include "common/openpgp/openpgp.h"
#include "srrpd/srs/job.h"

#include <string.h>

struct openpgp {
    char unused;
};

struct openpgp *openpgp_open(struct arena *arena, const char **error)
{
    static struct openpgp openpgp;
    (void)arena, (void)error;
    return &openpgp;
}

const char *openpgp_read_public_keys(struct openpgp *openpgp, struct arena *arena,
                                     const char *bytes, size_t length, struct list *keys)
{
    (void)openpgp;
    if (!text_starts(arena_copy(arena, bytes, length), "key"))
        return "this is not an OpenPGP key";
    list_add_new(arena, keys, STAND_IN_KEY);
    return NULL;
}

const char *openpgp_verify(struct openpgp *openpgp, struct arena *arena, const struct list *keys,
                           const struct openpgp_signed *message, const char **signer)
{
    (void)openpgp, (void)arena;
    if (keys->count == 0 || !text_equal(message->signature, STAND_IN_SIGNATURE))
        return "the signature is by an unknown key";
    *signer = keys->items[0];
    return NULL;
}

const char *openpgp_sign(struct openpgp *openpgp, struct arena *arena, const char *secret_key,
                         const char *text, const char **signature)
{
    (void)openpgp, (void)arena, (void)secret_key, (void)text;
    *signature = STAND_IN_SIGNATURE;
    return NULL;
}

const char *openpgp_check_secret_key(struct openpgp *openpgp, struct arena *arena,
                                     const char *secret_key)
{
    (void)openpgp, (void)arena, (void)secret_key;
    return NULL;
}

const char *openpgp_derive_key(struct openpgp *openpgp, struct arena *arena, const char *secret_key,
                               unsigned char derived[SECRET_KEY_SIZE])
{
    (void)openpgp, (void)arena, (void)secret_key;
    memset(derived, 1, SECRET_KEY_SIZE);
    return NULL;
}

/* The job has ended at once, and has done nothing. */
const char *job_start(struct arena *arena, const struct config *config, int64_t schedule,
                      struct job *job)
{
    (void)arena, (void)config, (void)schedule;
    *job = (struct job){0};
    return NULL;
}

void job_wait(struct job *job)
{
    (void)job;
}

const char *job_fault(struct arena *arena, const struct job *job)
{
    (void)arena, (void)job;
    return NULL;
}

void job_forget(struct job *job)
{
    (void)job;
}
