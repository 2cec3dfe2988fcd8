#include "common/dns/ds.h"

#include "common/base/list.h"
#include "common/base/text.h"

#include <string.h>

/* By IANA's digest types: SHA-1, SHA-256, GOST 94, SHA-384, GOST 2012 and SM3. */
static const size_t digest_digits[] = {0, 40, 64, 64, 96, 64, 64};

size_t ds_digest_digits(size_t type)
{
    return type < COUNT(digest_digits) ? digest_digits[type] : 0;
}

const char *ds_parse(struct arena *arena, const char *text, const char **fault)
{
    struct list words = list_split(arena, text, TEXT_BLANKS);
    int64_t tag, algorithm, type;
    *fault = NULL;
    if (words.count < 4)
        *fault = "it must be TAG ALGORITHM TYPE DIGEST";
    else if (!text_parse_number(words.items[0], 0, 65535, &tag))
        *fault = "the key tag must be from 0 to 65535";
    else if (!text_parse_number(words.items[1], 1, 255, &algorithm))
        *fault = "the algorithm must be from 1 to 255";
    else if (!text_parse_number(words.items[2], 1, COUNT(digest_digits) - 1, &type))
        *fault = "the digest type must be from 1 to 6";
    if (*fault)
        return NULL;
    /* Tools print a long digest in several pieces. */
    struct list pieces = {words.items + 3, words.count - 3};
    char *digest = text_upper(arena_string(arena, list_join(arena, &pieces, "")));
    size_t digits = digest_digits[type];
    if (strlen(digest) == digits && text_made_of(digest, TEXT_DIGITS "ABCDEF", digits))
        return arena_format(arena, "%d %d %d %s", (int)tag, (int)algorithm, (int)type, digest);
    *fault =
        arena_format(arena, "a digest of type %d is %zu hexadecimal digits", (int)type, digits);
    return NULL;
}
