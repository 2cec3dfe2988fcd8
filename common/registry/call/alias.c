#include "common/registry/call/alias.h"

#include "common/base/secret.h"
#include "common/base/text.h"

#include <string.h>

/* The limits of RFC 5730's clIDType. */
#define ID_LEAST 3
#define ID_MOST 16

#define HASH_DIGITS 6

const char *alias_of_registrar(struct arena *arena, const char *id)
{
    if (!id || (strlen(id) >= ID_LEAST && strlen(id) <= ID_MOST))
        return id;
    return arena_format(arena, "%.9s%c%.*s", id, ALIAS_MARK, HASH_DIGITS,
                        secret_fingerprint(arena, NULL, id));
}

bool alias_has_form(const char *text)
{
    const char *mark = strchr(text, ALIAS_MARK);
    return mark && strlen(mark + 1) == HASH_DIGITS &&
           text_made_of(mark + 1, TEXT_DIGITS "abcdef", HASH_DIGITS);
}
