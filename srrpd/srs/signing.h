/* The registry's own key, and the OpenPGP library that the whole process shares. */
#ifndef SRS_SIGNING_H
#define SRS_SIGNING_H

#include "common/config/config.h"
#include "common/openpgp/openpgp.h"
#include "common/registry/operations/action_log.h"

struct signing {
    struct arena *arena;
    const char *key, *earlier_key; /* the files' texts; the second may be NULL */
    bool allow_sha1;
    const char *fault; /* why nothing can be signed, for the operator; or NULL */

    struct openpgp *openpgp;
    unsigned char log_key[SECRET_KEY_SIZE], earlier_log_key[SECRET_KEY_SIZE];
};

/* Reads the key files. They are read for each request, so a new key needs no restart. */
struct signing signing_read_keys(struct arena *arena, const struct config *config);

/* The rest are for the lane of signatures alone. Each sets `fault` if it fails. */

/* Returns whether a reply could be signed, which must be known before any action is run. */
bool signing_prepare(struct signing *signing);

/* After signing_prepare. */
struct action_log_keys signing_log_keys(const struct signing *signing);

/* The signature, or NULL. */
const char *signing_sign(struct signing *signing, const char *text);

#endif
