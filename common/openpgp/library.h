/* What the module srrpd-openpgp.so offers. It takes and gives packets, never armour. */
#ifndef OPENPGP_LIBRARY_H
#define OPENPGP_LIBRARY_H

#include "common/openpgp/packet.h"
#include "common/openpgp/types.h"

/* One primary key and its subkeys, in a context that holds no other. */
struct library_key;

enum library_use {
    LIBRARY_SIGNING,
    LIBRARY_ENCRYPTING,
    LIBRARY_USES,
};

enum library_verdict {
    LIBRARY_GOOD,
    /* Of a key. */
    LIBRARY_REVOKED,
    LIBRARY_EXPIRED,
    LIBRARY_NOT_YET_VALID,
    LIBRARY_NOT_SELF_SIGNED,
    LIBRARY_NOT_FOR_SIGNING,
    LIBRARY_NOT_FOR_ENCRYPTING,
    LIBRARY_LOCKED, /* its secret has a pass-phrase, or is not there */
    /* Of a signature. */
    LIBRARY_OTHER_SIGNER,
    LIBRARY_MISMATCH,
    LIBRARY_SIGNATURE_EXPIRED,
};

/* The module exports one of these, named openpgp_library. */
struct library {
    const char *version;

    /*
     * NULL unless the packets are one key; several copies of it are merged. Self-signatures are
     * checked now. With `distrust_sha1`, those made with SHA-1 since January 2024 do not count.
     */
    struct library_key *(*load)(struct packet_bytes packets, bool distrust_sha1);
    void (*unload)(struct library_key *key);

    /* In upper-case hexadecimal. It lasts as long as the key. */
    const char *(*fingerprint)(const struct library_key *key);

    /* Appends the public half, without other people's signatures. */
    bool (*export_public)(struct library_key *key, struct buffer *packets);

    /* Whether the key or a subkey can be used now. Sets `until` to when none can; 0 is never. */
    enum library_verdict (*judge)(const struct library_key *key, enum library_use use,
                                  int64_t *until);

    /* Whether the key or a subkey has that id. It spares hashing a document for each key. */
    bool (*has_key_id)(const struct library_key *key, struct packet_bytes key_id);

    enum library_verdict (*verify)(struct library_key *key, struct packet_bytes document,
                                   struct packet_bytes signature);
    bool (*sign)(struct library_key *key, struct openpgp_source document, struct buffer *signature);
    bool (*encrypt)(struct library_key *key, const char *file_name, struct openpgp_source data,
                    struct openpgp_sink message);
    bool (*generate)(const char *user_id, enum openpgp_algorithm algorithm, struct buffer *packets);
};

#endif
