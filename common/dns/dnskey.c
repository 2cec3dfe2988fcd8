#include "common/dns/dnskey.h"

#include "common/base/text.h"

#include <sodium.h>
#include <string.h>

#define HEADER_BYTES 4 /* the flags, the protocol and the algorithm */
#define ALGORITHM_RSA_MD5 1
#define DIGEST_SHA256 "2"
#define BASE64 sodium_base64_VARIANT_ORIGINAL

/* A record's data as DNS messages have it. */
struct rdata {
    unsigned char bytes[HEADER_BYTES + DNSKEY_BYTE_LIMIT];
    size_t length;
};

/* Returns the number of bytes, which is 0 for a bad key. */
static size_t decode_key(const char *text, const char *ignored, unsigned char *bytes)
{
    size_t length = 0;
    /* libsodium takes some bytes outside ASCII for digits of base64. */
    if (!text_is_ascii(text) || sodium_base642bin(bytes, DNSKEY_BYTE_LIMIT, text, strlen(text),
                                                  ignored, &length, NULL, BASE64) != 0)
        return 0;
    return length;
}

const char *dnskey_parse_public_key(struct arena *arena, const char *text)
{
    unsigned char bytes[DNSKEY_BYTE_LIMIT];
    size_t length = decode_key(text, " \t\r\n", bytes);
    if (length == 0)
        return NULL;
    size_t size = sodium_base64_encoded_len(length, BASE64);
    return sodium_bin2base64(arena_allocate(arena, size), size, bytes, length, BASE64);
}

static bool encode(struct arena *arena, const char *record, struct rdata *rdata)
{
    struct list words = list_split(arena, record, " ");
    int64_t flags, protocol, algorithm;
    if (words.count != 4 || !text_parse_number(words.items[0], 0, UINT16_MAX, &flags) ||
        !text_parse_number(words.items[1], 0, UINT8_MAX, &protocol) ||
        !text_parse_number(words.items[2], 1, UINT8_MAX, &algorithm))
        return false;
    rdata->bytes[0] = (unsigned char)(flags >> 8);
    rdata->bytes[1] = (unsigned char)flags;
    rdata->bytes[2] = (unsigned char)protocol;
    rdata->bytes[3] = (unsigned char)algorithm;
    rdata->length = HEADER_BYTES + decode_key(words.items[3], NULL, rdata->bytes + HEADER_BYTES);
    return rdata->length > HEADER_BYTES;
}

bool dnskey_is_valid(struct arena *arena, const char *text)
{
    struct rdata rdata;
    return encode(arena, text, &rdata);
}

/* RFC 4034, appendix B. */
static unsigned key_tag(const struct rdata *rdata)
{
    const unsigned char *bytes = rdata->bytes;
    if (bytes[3] == ALGORITHM_RSA_MD5)
        return bytes[rdata->length - 3] * 256U + bytes[rdata->length - 2];
    unsigned sum = 0;
    for (size_t i = 0; i < rdata->length; i++)
        sum += i % 2 ? bytes[i] : bytes[i] * 256U;
    return (sum + (sum >> 16)) & UINT16_MAX;
}

/* Each label follows its length, and the root's empty label ends the name. */
static void hash_name(struct arena *arena, crypto_hash_sha256_state *hash, const char *name)
{
    struct list labels = list_split(arena, name, ".");
    list_add(arena, &labels, "");
    for (size_t i = 0; i < labels.count; i++) {
        unsigned char length = (unsigned char)strlen(labels.items[i]);
        crypto_hash_sha256_update(hash, &length, 1);
        crypto_hash_sha256_update(hash, (const unsigned char *)labels.items[i], length);
    }
}

const char *dnskey_make_ds(struct arena *arena, const char *owner, const char *record)
{
    struct rdata rdata = {0};
    crypto_hash_sha256_state hash;
    unsigned char digest[crypto_hash_sha256_BYTES];
    char digits[2 * sizeof digest + 1];
    encode(arena, record, &rdata);
    crypto_hash_sha256_init(&hash);
    hash_name(arena, &hash, owner);
    crypto_hash_sha256_update(&hash, rdata.bytes, rdata.length);
    crypto_hash_sha256_final(&hash, digest);
    sodium_bin2hex(digits, sizeof digits, digest, sizeof digest);
    return arena_format(arena, "%u %d " DIGEST_SHA256 " %s", key_tag(&rdata), rdata.bytes[3],
                        text_upper(digits));
}

const char *dnskey_find(struct arena *arena, const char *owner, const struct list *records,
                        const char *ds)
{
    for (size_t i = 0; i < records->count; i++)
        if (text_equal(dnskey_make_ds(arena, owner, records->items[i]), ds))
            return records->items[i];
    return NULL;
}

bool dnskey_matches_ds(struct arena *arena, const char *owner, const char *record, const char *ds)
{
    const char *made = dnskey_make_ds(arena, owner, record);
    struct list ours = list_split(arena, made, " "), theirs = list_split(arena, ds, " ");
    if (text_equal(theirs.items[2], DIGEST_SHA256))
        return text_equal(made, ds);
    return text_equal(ours.items[0], theirs.items[0]) && text_equal(ours.items[1], theirs.items[1]);
}
