#include "common/registry/call/alias.h"

#include "common/base/secret.h"

#include <string.h>

/* The limits of RFC 5730's clIDType. */
#define ID_LEAST 3
#define ID_MOST 16

const char *alias_of_registrar(struct arena *arena, const char *id)
{
    if (!id || (strlen(id) >= ID_LEAST && strlen(id) <= ID_MOST))
        return id;
    return arena_format(arena, "%.9s%c%.6s", id, ALIAS_MARK, secret_fingerprint(arena, NULL, id));
}
