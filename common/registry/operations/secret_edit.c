#include "common/registry/operations/secret_edit.h"

#include "common/registry/call/auth_strength.h"
#include "common/registry/call/value.h"

bool secret_edit_apply(struct call *call, const char *secret, const char **hash,
                       struct list *details)
{
    if (!secret || (!*secret && !*hash))
        return true;
    if (!auth_strength_check(call, secret))
        return false;
    *hash = value_hash_auth(call, secret);
    list_add(call->arena, details, *hash ? "secret set" : "secret unset");
    return true;
}
