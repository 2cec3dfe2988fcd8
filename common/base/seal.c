#include "common/base/seal.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#define LINE_CHARACTERS 1024
#define OVERHEAD (crypto_secretbox_NONCEBYTES + crypto_secretbox_MACBYTES)
#define BASE64 sodium_base64_VARIANT_ORIGINAL

/* A key of its own, since the caller's also makes fingerprints. */
static void derive(unsigned char *derived, const unsigned char *key)
{
    if (sodium_init() < 0 ||
        crypto_kdf_derive_from_key(derived, crypto_secretbox_KEYBYTES, 1, "srrpseal", key) != 0)
        abort();
}

struct list seal_text(struct arena *arena, const unsigned char *key, const char *text)
{
    unsigned char derived[crypto_secretbox_KEYBYTES];
    size_t length = strlen(text), size = sodium_base64_encoded_len(OVERHEAD + length, BASE64);
    unsigned char *box = arena_allocate(arena, OVERHEAD + length);
    derive(derived, key);
    randombytes_buf(box, crypto_secretbox_NONCEBYTES);
    crypto_secretbox_easy(box + crypto_secretbox_NONCEBYTES, (const unsigned char *)text, length,
                          box, derived);

    const char *encoded =
        sodium_bin2base64(arena_allocate(arena, size), size, box, OVERHEAD + length, BASE64);
    struct list lines = {0};
    for (size_t at = 0; at < size - 1; at += LINE_CHARACTERS)
        list_add(arena, &lines,
                 arena_copy(arena, encoded + at, strnlen(encoded + at, LINE_CHARACTERS)));
    return lines;
}

const char *seal_open(struct arena *arena, const unsigned char *key, const struct list *lines)
{
    unsigned char derived[crypto_secretbox_KEYBYTES];
    if (!key)
        return NULL;
    derive(derived, key);
    const char *encoded = list_join(arena, lines, "");
    size_t length = strlen(encoded);
    unsigned char *box = arena_allocate(arena, length + 1);
    if (sodium_base642bin(box, length, encoded, length, NULL, &length, NULL, BASE64) != 0 ||
        length < OVERHEAD)
        return NULL;
    unsigned char *text = arena_allocate(arena, length - OVERHEAD + 1);
    if (crypto_secretbox_open_easy(text, box + crypto_secretbox_NONCEBYTES,
                                   length - crypto_secretbox_NONCEBYTES, box, derived) != 0)
        return NULL;
    return (const char *)text;
}
