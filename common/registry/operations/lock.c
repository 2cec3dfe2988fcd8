#include "common/registry/operations/lock.h"

#include "common/registry/operations/glue.h"
#include "common/registry/operations/transfer.h"

static bool refuse_as_absent(struct call *call, const char *what, const char *name)
{
    return call_refuse(call, RESULT_NO_SUCH_VALUE, "the registry has no %s on %s", what, name);
}

/* Version 1.0.0 left a transfer pending under a lock, so lifting one ends a transfer too. */
static bool save(struct call *call, struct domain *domain, const char *what)
{
    transfer_end_by_lock(call, domain, what);
    return domain_save(call, domain, what);
}

bool lock_set(struct call *call, const char *name, bool locked)
{
    struct domain *domain = domain_find(call, name);
    if (!domain)
        return false;
    if (!locked && !domain->registry_lock)
        return refuse_as_absent(call, "lock", name);
    domain->registry_lock = locked ? call->note : NULL;
    return save(call, domain, locked ? "LOCK DOMAIN" : "UNLOCK DOMAIN");
}

bool lock_set_hold(struct call *call, const char *name, bool held)
{
    struct domain *domain = domain_find(call, name);
    if (!domain)
        return false;
    bool was_held = domain->registry_hold;
    if (!held && !was_held)
        return refuse_as_absent(call, "hold", name);
    domain->registry_hold = held ? call->note : NULL;
    if (held != was_held)
        glue_warn_of_hold(call, domain,
                          held ? "HOLD DOMAIN (its name servers, which your domains use, are out "
                                 "of the zone)"
                               : "UNHOLD DOMAIN (its name servers, which your domains use, are "
                                 "back in the zone)");
    return save(call, domain, held ? "HOLD DOMAIN" : "UNHOLD DOMAIN");
}
