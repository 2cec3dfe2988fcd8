/*
 * OpenPGP keys, detached signatures and encryption. The work is librnp's, in a module that is
 * loaded at the first use, so that a process which has no use for it does not pay for it.
 *
 * A public key is stored as one line: its fingerprint, a space, and its packets in base64.
 */
#ifndef OPENPGP_OPENPGP_H
#define OPENPGP_OPENPGP_H

#include "common/base/buffer.h"
#include "common/base/list.h"
#include "common/base/secret.h"
#include "common/openpgp/types.h"

/* The library, and the keys that it has read lately. Only one thread at a time may use it. */
struct openpgp;

/* Loads the module. NULL, and an error for the operator, if it is not installed. */
struct openpgp *openpgp_open(struct arena *arena, const char **error);

/* `openpgp` may be NULL. */
void openpgp_close(struct openpgp *openpgp);

/* The functions that return `const char *` give NULL, or what is wrong. */

/*
 * Adds the stored form of each public key in the bytes, armoured or not, to `keys`. A key that has
 * expired or is revoked is read like any other. A secret key is refused. A key that is in
 * `keys` already is merged with that item.
 */
const char *openpgp_read_public_keys(struct openpgp *openpgp, struct arena *arena,
                                     const char *bytes, size_t length, struct list *keys);

struct openpgp_signed {
    const char *bytes;
    size_t length;
    const char *signature; /* armoured and detached */
    bool allow_sha1;
};

/*
 * Passes only exactly one signature, by one of the stored `keys` or a subkey of it, that has not
 * expired and is not revoked now. Sets `signer` to that item of `keys`.
 */
const char *openpgp_verify(struct openpgp *openpgp, struct arena *arena, const struct list *keys,
                           const struct openpgp_signed *message, const char **signer);

/* `secret_key` is the text of an armoured secret key with no pass-phrase, here and below. */
const char *openpgp_sign(struct openpgp *openpgp, struct arena *arena, const char *secret_key,
                         const char *text, const char **signature);

/* Appends a signature that is not armoured. */
const char *openpgp_sign_stream(struct openpgp *openpgp, const char *secret_key,
                                struct openpgp_source document, struct buffer *signature);

/*
 * Writes one binary message for the stored key, compressed with ZIP and encrypted with AES-128.
 * `file_name` is that of the data. The sink may sign, but use the library in no other way.
 */
const char *openpgp_encrypt(struct openpgp *openpgp, const char *key, const char *file_name,
                            struct openpgp_source data, struct openpgp_sink message);

/*
 * They pass if a stored key can be encrypted to now, and if a secret key can sign now. Both set
 * `until` to when that ends; 0 is never.
 */
const char *openpgp_check_recipient(struct openpgp *openpgp, const char *key, int64_t *until);
const char *openpgp_check_signer(struct openpgp *openpgp, const char *secret_key, int64_t *until);

/* Passes if the key could sign now. */
const char *openpgp_check_secret_key(struct openpgp *openpgp, struct arena *arena,
                                     const char *secret_key);

/*
 * Derives a key for other uses from the secret numbers. It stays the same when the key is exported
 * again, is given another expiry date or user id, or has expired.
 */
const char *openpgp_derive_key(struct openpgp *openpgp, struct arena *arena, const char *secret_key,
                               unsigned char derived[SECRET_KEY_SIZE]);

/* Makes a signing key that never expires. */
const char *openpgp_generate_key(struct openpgp *openpgp, struct arena *arena, const char *user_id,
                                 enum openpgp_algorithm algorithm, const char **secret_key);

/* Sets `key` to the stored form of the public half. */
const char *openpgp_public_half(struct openpgp *openpgp, struct arena *arena,
                                const char *secret_key, const char **key);

/*
 * For a stored key: "valid", "valid until DATE", "expired", "revoked", or why it cannot sign.
 * The first two may go on with ", if SHA-1 is allowed".
 */
const char *openpgp_key_state(struct openpgp *openpgp, struct arena *arena, const char *key);

/* These three take a stored key, and need no library. */
bool openpgp_is_stored_key(struct arena *arena, const char *text);
const char *openpgp_fingerprint(struct arena *arena, const char *key);
const char *openpgp_armour(struct arena *arena, const char *key);

#endif
