/*
 * Looks over OpenPGP packets (RFC 4880) before the library gets them. So it never sees a compressed
 * or encrypted packet, or a key that would take it long to check.
 *
 * The functions that return `const char *` give NULL, or what is wrong.
 */
#ifndef OPENPGP_PACKET_H
#define OPENPGP_PACKET_H

#include "common/base/buffer.h"

#define PACKET_KEY_ID_SIZE 8
#define PACKET_DAMAGED_KEY "the key is damaged or cut short"

/* Bytes that are still to be read. */
struct packet_bytes {
    const unsigned char *start;
    size_t length;
};

/* A primary key, with its user ids, subkeys and signatures. */
struct packet_key {
    struct packet_bytes bytes;
    bool has_secret_packets;
    bool has_sha1_signature;
    /* Of the first key or subkey that has one with no pass-phrase; otherwise empty. */
    struct packet_bytes secret_number;
};

struct packet_bytes packet_bytes_of(const struct buffer *buffer);

/* The `read` of an openpgp_source whose context is a struct packet_bytes, which it uses up. */
bool packet_bytes_read(void *context, void *out, size_t room, size_t *length);

/* Takes the next key off `rest`. */
const char *packet_take_key(struct packet_bytes *rest, struct packet_key *key);

/*
 * Passes exactly one signature of a document, binary or text, that has a sound hash. Sets `key_id`
 * to that of the key which it names; it is empty if it names none.
 */
const char *packet_check_signature(struct packet_bytes bytes, bool allow_sha1,
                                   struct packet_bytes *key_id);

#endif
