/* The stored form of a public key. openpgp.h has the functions that others may use on it. */
#ifndef OPENPGP_STORED_KEY_H
#define OPENPGP_STORED_KEY_H

#include "common/openpgp/packet.h"

const char *stored_key_write(struct arena *arena, const char *fingerprint,
                             const struct buffer *packets);

/* Fills the empty `packets`, and describes them in `key`. Returns NULL, or what is wrong. */
const char *stored_key_read(const char *text, struct buffer *packets, struct packet_key *key);

#endif
