#include "common/registry/operations/lock.h"

#include "common/registry/call/actor.h"
#include "common/registry/objects/dependant.h"
#include "common/registry/objects/domain.h"
#include "common/registry/operations/transfer.h"

static bool refuse_as_absent(struct call *call, const char *what, const char *name)
{
    return call_refuse(call, RESULT_NO_SUCH_VALUE, "the registry has no %s on %s", what, name);
}

/* A transfer cannot be pending under a lock, so none is left after a lock is set or lifted. */
static bool save(struct call *call, struct domain *domain, struct event *event)
{
    transfer_end_by_lock(call, domain, event);
    return domain_save_event(call, domain, event);
}

bool lock_set(struct call *call, const char *name, bool locked)
{
    struct domain *domain = actor_require_operator(call) ? domain_find(call, name) : NULL;
    if (!domain)
        return false;
    if (!locked && !domain->registry_lock)
        return refuse_as_absent(call, "lock", name);
    domain->registry_lock = locked ? call->operator_reason : NULL;
    return save(call, domain,
                domain_start_event(call, domain, locked ? EVENT_LOCK : EVENT_UNLOCK, NULL));
}

bool lock_set_hold(struct call *call, const char *name, bool held)
{
    struct domain *domain = actor_require_operator(call) ? domain_find(call, name) : NULL;
    if (!domain)
        return false;
    bool was_held = domain->registry_hold != NULL;
    if (!held && !was_held)
        return refuse_as_absent(call, "hold", name);
    domain->registry_hold = held ? call->operator_reason : NULL;
    struct event *event = domain_start_event(call, domain, held ? EVENT_HOLD : EVENT_UNHOLD, NULL);
    if (held != was_held)
        dependant_warn_all(call, event);
    return save(call, domain, event);
}
