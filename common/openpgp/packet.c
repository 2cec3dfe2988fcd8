#include "common/openpgp/packet.h"

#include <string.h>

#define KEY_SIZE_LIMIT ((size_t)64 * 1024)
#define KEY_PACKET_LIMIT 128
#define SUBKEY_LIMIT 32
#define SIGNATURE_SIZE_LIMIT ((size_t)8 * 1024)

/* A version, and all of a fingerprint but its end, which is the key id. */
#define FINGERPRINT_BEFORE_KEY_ID 13

enum tag {
    TAG_SIGNATURE = 2,
    TAG_SECRET_KEY = 5,
    TAG_PUBLIC_KEY = 6,
    TAG_SECRET_SUBKEY = 7,
    TAG_TRUST = 12,
    TAG_USER_ID = 13,
    TAG_PUBLIC_SUBKEY = 14,
    TAG_USER_ATTRIBUTE = 17,
};

enum subpacket_tag {
    SUBPACKET_ISSUER = 16,
    SUBPACKET_EMBEDDED_SIGNATURE = 32,
    SUBPACKET_ISSUER_FINGERPRINT = 33,
};

enum algorithm {
    ALGORITHM_RSA = 1,
    ALGORITHM_RSA_SIGN_ONLY = 3,
    ALGORITHM_DSA = 17,
    ALGORITHM_ECDSA = 19,
    ALGORITHM_EDDSA = 22,
};

enum hash {
    HASH_MD5 = 1,
    HASH_SHA1 = 2,
    HASH_SHA256 = 8, /* then SHA-384, SHA-512 and SHA-224 */
    HASH_SHA3_256 = 12,
    HASH_SHA3_512 = 14,
};

enum signature_type {
    SIGNATURE_OF_BINARY = 0,
    SIGNATURE_OF_TEXT = 1,
    SIGNATURE_REVOKES_KEY = 0x20,
};

/* A read past the end gives nothing, and sets `overrun`, which is tested once at the end. */
struct cursor {
    struct packet_bytes rest;
    bool overrun;
};

struct packet {
    size_t tag;
    struct cursor body;
};

struct signature {
    size_t type, hash;
    struct packet_bytes key_id;
};

struct packet_bytes packet_bytes_of(const struct buffer *buffer)
{
    return (struct packet_bytes){(const unsigned char *)buffer_text(buffer), buffer->length};
}

bool packet_bytes_read(void *context, void *out, size_t room, size_t *length)
{
    struct packet_bytes *rest = context;
    *length = room < rest->length ? room : rest->length;
    memcpy(out, rest->start, *length);
    rest->start += *length;
    rest->length -= *length;
    return true;
}

static struct packet_bytes take(struct cursor *cursor, size_t length)
{
    cursor->overrun |= length > cursor->rest.length;
    struct packet_bytes taken = {cursor->rest.start, cursor->overrun ? 0 : length};
    cursor->rest.start += taken.length;
    cursor->rest.length -= taken.length;
    return taken;
}

static size_t take_integer(struct cursor *cursor, size_t width)
{
    struct packet_bytes bytes = take(cursor, width);
    size_t integer = 0;
    for (size_t i = 0; i < bytes.length; i++)
        integer = integer << 8 | bytes.start[i];
    return integer;
}

/* A number of any size, without the leading zeros that some programs write. */
static struct packet_bytes take_number(struct cursor *cursor)
{
    struct cursor number = {.rest = take(cursor, (take_integer(cursor, 2) + 7) / 8)};
    while (number.rest.length > 0 && number.rest.start[0] == 0)
        take(&number, 1);
    return number.rest;
}

/* Only data packets may have a partial or an open length, so here that is an overrun. */
static size_t take_length(struct cursor *cursor, size_t header)
{
    if (!(header & 0x40))
        return (header & 3) == 3 ? SIZE_MAX : take_integer(cursor, (size_t)1 << (header & 3));
    size_t first = take_integer(cursor, 1);
    if (first < 192)
        return first;
    if (first < 224)
        return ((first - 192) << 8) + take_integer(cursor, 1) + 192;
    return first == 255 ? take_integer(cursor, 4) : SIZE_MAX;
}

/* The tag is 0 if the bytes are not a packet. */
static struct packet take_packet(struct cursor *cursor)
{
    size_t header = take_integer(cursor, 1);
    if (!(header & 0x80))
        return (struct packet){0};
    return (struct packet){.tag = header & 0x40 ? header & 0x3f : (header >> 2) & 0x0f,
                           .body = {.rest = take(cursor, take_length(cursor, header))}};
}

static struct packet take_subpacket(struct cursor *area)
{
    size_t length = take_integer(area, 1);
    if (length == 255)
        length = take_integer(area, 4);
    else if (length >= 192)
        length = ((length - 192) << 8) + take_integer(area, 1) + 192;
    struct packet subpacket = {.body = {.rest = take(area, length)}};
    subpacket.tag = take_integer(&subpacket.body, 1) & 0x7f;
    return subpacket;
}

static bool read_signature(struct cursor body, struct signature *signature, bool is_embedded);

/* The library follows embedded signatures to any depth, until its stack overflows. */
static bool read_subpackets(struct cursor *body, struct signature *signature, bool is_embedded)
{
    struct cursor area = {.rest = take(body, take_integer(body, 2))};
    while (area.rest.length > 0 && !area.overrun) {
        struct packet subpacket = take_subpacket(&area);
        if (subpacket.tag == SUBPACKET_EMBEDDED_SIGNATURE &&
            (is_embedded || !read_signature(subpacket.body, &(struct signature){0}, true)))
            return false;
        if (subpacket.tag == SUBPACKET_ISSUER_FINGERPRINT)
            take(&subpacket.body, FINGERPRINT_BEFORE_KEY_ID);
        else if (subpacket.tag != SUBPACKET_ISSUER)
            continue;
        if (signature->key_id.length == 0)
            signature->key_id = take(&subpacket.body, PACKET_KEY_ID_SIZE);
    }
    return !area.overrun;
}

static bool read_signature(struct cursor body, struct signature *signature, bool is_embedded)
{
    size_t version = take_integer(&body, 1);
    if (version == 3)
        take(&body, 1); /* a length that is always 5 */
    signature->type = take_integer(&body, 1);
    if (version == 3) {
        take(&body, 4); /* the time */
        signature->key_id = take(&body, PACKET_KEY_ID_SIZE);
    }
    take(&body, 1); /* the key's algorithm */
    signature->hash = take_integer(&body, 1);
    /* Version 4 has subpackets that are signed, and then others that are not. */
    for (int area = 0; version == 4 && area < 2; area++)
        if (!read_subpackets(&body, signature, is_embedded))
            return false;
    return !body.overrun && (version == 3 || version == 4);
}

static bool is_rsa(size_t algorithm)
{
    return algorithm >= ALGORITHM_RSA && algorithm <= ALGORITHM_RSA_SIGN_ONLY;
}

static bool is_elliptic(size_t algorithm)
{
    return algorithm == ALGORITHM_ECDSA || algorithm == ALGORITHM_EDDSA;
}

static bool take_number_within(struct cursor *body, size_t least_bits, size_t most_bits)
{
    size_t bits = 8 * take_number(body).length;
    return body->overrun || (bits >= least_bits && bits <= most_bits);
}

/* Moves past a signing key's public numbers. With huge ones, one verification takes seconds. */
static const char *check_public_numbers(struct cursor *body, size_t algorithm)
{
    if (is_elliptic(algorithm)) {
        take(body, take_integer(body, 1)); /* the curve's name */
        take_number(body);
    } else if (is_rsa(algorithm)) {
        if (!take_number_within(body, 1024, 8192) || !take_number_within(body, 2, 64))
            return "an RSA key must have 1024 to 8192 bits, and an exponent of at most 64";
    } else if (!take_number_within(body, 1024, 3072) || !take_number_within(body, 160, 256) ||
               !take_number_within(body, 2, 3072) || !take_number_within(body, 2, 3072)) {
        return "a DSA key must have 1024 to 3072 bits, and a subgroup of 160 to 256";
    }
    return body->overrun ? PACKET_DAMAGED_KEY : NULL;
}

/* Of RSA's numbers it is the smaller prime, since programs differ on the others and their order. */
static struct packet_bytes take_secret_number(struct cursor *body, size_t algorithm)
{
    if (take_integer(body, 1) != 0) /* it has a pass-phrase, or is kept elsewhere */
        return (struct packet_bytes){0};
    struct packet_bytes first = take_number(body);
    if (!is_rsa(algorithm))
        return first;
    struct packet_bytes p = take_number(body), q = take_number(body);
    if (p.length != q.length)
        return p.length < q.length ? p : q;
    return memcmp(p.start, q.start, p.length) < 0 ? p : q;
}

static const char *check_key_packet(struct packet packet, struct packet_key *key)
{
    bool is_secret = packet.tag == TAG_SECRET_KEY || packet.tag == TAG_SECRET_SUBKEY;
    key->has_secret_packets |= is_secret;
    if (take_integer(&packet.body, 1) != 4)
        return "the key is not of OpenPGP's version 4";
    take(&packet.body, 4); /* the time of its creation */
    size_t algorithm = take_integer(&packet.body, 1);
    /* No other kind can sign, so the library never computes with it. */
    if (!is_rsa(algorithm) && !is_elliptic(algorithm) && algorithm != ALGORITHM_DSA)
        return NULL;
    const char *fault = check_public_numbers(&packet.body, algorithm);
    if (!fault && is_secret && key->secret_number.length == 0)
        key->secret_number = take_secret_number(&packet.body, algorithm);
    return fault;
}

static bool is_primary_key(size_t tag)
{
    return tag == TAG_PUBLIC_KEY || tag == TAG_SECRET_KEY;
}

static bool is_subkey(size_t tag)
{
    return tag == TAG_PUBLIC_SUBKEY || tag == TAG_SECRET_SUBKEY;
}

/* `owner` is the tag of the latest key or user id, which a signature is about; or 0. */
static const char *check_packet(struct packet packet, size_t *owner, struct packet_key *key)
{
    struct signature signature = {0};
    if (packet.tag == TAG_SIGNATURE && !read_signature(packet.body, &signature, false))
        return PACKET_DAMAGED_KEY;
    key->has_sha1_signature |= signature.hash == HASH_SHA1;
    /* The library would pass over it, and the key would stay in use. */
    if (signature.type == SIGNATURE_REVOKES_KEY && !is_primary_key(*owner))
        return "a revocation certificate stands apart from its key: import it with gpg, and "
               "export the key again";
    if (!*owner && !is_primary_key(packet.tag))
        return "this is not an OpenPGP key";
    if (packet.tag == TAG_SIGNATURE || packet.tag == TAG_TRUST)
        return NULL;
    *owner = packet.tag;
    if (is_primary_key(packet.tag) || is_subkey(packet.tag))
        return check_key_packet(packet, key);
    return packet.tag == TAG_USER_ID || packet.tag == TAG_USER_ATTRIBUTE ? NULL
                                                                         : PACKET_DAMAGED_KEY;
}

static bool at_end_of_key(struct cursor cursor)
{
    return cursor.rest.length == 0 || is_primary_key(take_packet(&cursor).tag);
}

const char *packet_take_key(struct packet_bytes *rest, struct packet_key *key)
{
    struct cursor cursor = {.rest = *rest};
    size_t owner = 0, packets = 0, subkeys = 0;
    *key = (struct packet_key){.bytes.start = rest->start};
    do {
        struct packet packet = take_packet(&cursor);
        if (cursor.overrun && (owner || is_primary_key(packet.tag)))
            return PACKET_DAMAGED_KEY;
        const char *fault = check_packet(packet, &owner, key);
        if (fault)
            return fault;
        key->bytes.length = rest->length - cursor.rest.length;
        subkeys += is_subkey(packet.tag);
        if (++packets > KEY_PACKET_LIMIT || subkeys > SUBKEY_LIMIT ||
            key->bytes.length > KEY_SIZE_LIMIT)
            return "the key is too large, or has too many signatures or subkeys: export it with "
                   "gpg --export-options export-minimal,no-export-attributes";
    } while (!at_end_of_key(cursor));
    *rest = cursor.rest;
    return NULL;
}

static const char *check_hash(size_t hash, bool allow_sha1)
{
    if (hash == HASH_SHA1)
        return allow_sha1 ? NULL : "the signature uses SHA-1, which is not allowed";
    if (hash == HASH_MD5)
        return "the signature uses MD5, which is never allowed";
    if ((hash >= HASH_SHA256 && hash <= HASH_SHA3_256) || hash == HASH_SHA3_512)
        return NULL;
    return "the signature's hash is not SHA-2 or SHA-3";
}

const char *packet_check_signature(struct packet_bytes bytes, bool allow_sha1,
                                   struct packet_bytes *key_id)
{
    if (bytes.length > SIGNATURE_SIZE_LIMIT)
        return "the signature is too long";
    struct cursor cursor = {.rest = bytes};
    struct packet packet = take_packet(&cursor);
    struct signature signature = {0};
    if (packet.tag != TAG_SIGNATURE)
        return "this is not a detached OpenPGP signature";
    if (!read_signature(packet.body, &signature, false))
        return "the signature is damaged, or not of OpenPGP's version 3 or 4";
    if (cursor.rest.length > 0)
        return "there must be exactly one signature, and nothing after it";
    if (signature.type != SIGNATURE_OF_BINARY && signature.type != SIGNATURE_OF_TEXT)
        return "the signature is not one of a document";
    *key_id = signature.key_id;
    return check_hash(signature.hash, allow_sha1);
}
