#include "common/registry/lock.h"

#include "common/registry/glue.h"
#include "common/registry/transfer.h"

static bool refuse_as_absent(struct call *call, const char *what, const char *name)
{
    return call_refuse(call, RESULT_NO_SUCH_VALUE, "the registry has no %s on %s", what, name);
}

bool lock_set(struct call *call, const char *name, bool locked)
{
    struct domain *domain = domain_find(call, name);
    if (!domain)
        return false;
    if (!locked && !domain->registry_lock)
        return refuse_as_absent(call, "lock", name);
    domain->registry_lock = locked ? call->note : NULL;
    if (!locked)
        return domain_save(call, domain, "UNLOCK DOMAIN");
    transfer_end_by_lock(call, domain, "LOCK DOMAIN");
    return domain_save(call, domain, "LOCK DOMAIN");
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
    if (!held) {
        glue_warn_dependants(call, domain,
                             "UNHOLD DOMAIN (its name servers, which your domains use, are back in "
                             "the zone)");
        return domain_save(call, domain, "UNHOLD DOMAIN");
    }
    if (!was_held)
        glue_warn_dependants(call, domain,
                             "HOLD DOMAIN (its name servers, which your domains use, are out of "
                             "the zone)");
    transfer_end_by_lock(call, domain, "HOLD DOMAIN");
    return domain_save(call, domain, "HOLD DOMAIN");
}
