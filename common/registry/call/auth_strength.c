#include "common/registry/call/auth_strength.h"

#include "common/base/text.h"

#include <limits.h>
#include <string.h>

#define LOWER "abcdefghijklmnopqrstuvwxyz"
#define UPPER "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define MARKS 32 /* the other printable ASCII characters */

/* A character counts this often at most, so that "aaaa..." is weak at any length. */
#define REPEATS 4

/* How many characters there are of the kinds that the secret uses. */
static int alphabet_size(const char *secret)
{
    return (strpbrk(secret, LOWER) ? 26 : 0) + (strpbrk(secret, UPPER) ? 26 : 0) +
           (strpbrk(secret, TEXT_DIGITS) ? 10 : 0) +
           (secret[strspn(secret, LOWER UPPER TEXT_DIGITS)] ? MARKS : 0);
}

/* The bits that the secret has if it was drawn at random from its alphabet. */
static int64_t estimate_bits(const char *secret)
{
    size_t seen[UCHAR_MAX + 1] = {0};
    int alphabet = alphabet_size(secret);
    double choices = 1;
    int64_t bits = 0;
    for (const char *at = secret; *at; at++) {
        if (++seen[(unsigned char)*at] <= REPEATS)
            choices *= alphabet;
        for (; choices >= 2; bits++)
            choices /= 2;
    }
    return bits;
}

bool auth_strength_check(struct call *call, const char *secret)
{
    if (!(call->rules & RULE_STRONG_AUTH) || !secret || !*secret)
        return true;
    int64_t bits = estimate_bits(secret), needed = call->config->minimum_auth_bits;
    return bits >= needed ||
           call_refuse(call, RESULT_WEAK_SECRET,
                       "the secret is too weak: it has at most %d bits, and minimum-auth-bits is "
                       "%d; 22 random small letters, capitals and digits give 128",
                       (int)bits, (int)needed);
}
