#include "common/registry/operations/lock.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/contact.h"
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

const char *lock_lift_bans(struct arena *arena, int64_t *bans)
{
    struct list words = status_words(arena, (unsigned)(*bans & BANS_OF_SERVER));
    bool has_any = *bans & BANS_OF_SERVER;
    *bans &= ~(int64_t)BANS_OF_SERVER;
    return has_any ? text_join(arena, "lifted ", list_join(arena, &words, ", ")) : NULL;
}

static bool unlock(struct call *call, struct domain *domain)
{
    const char *lifted = lock_lift_bans(call->arena, &domain->bans);
    if (!domain->registry_lock && !lifted)
        return refuse_as_absent(call, "lock", domain->name);
    if (!domain->registry_lock)
        return domain_save(call, domain, EVENT_UNLOCK, lifted);
    domain->registry_lock = NULL;
    return save(call, domain, domain_start_event(call, domain, EVENT_UNLOCK, lifted));
}

bool lock_set(struct call *call, const char *name, bool locked)
{
    struct domain *domain = actor_require_operator(call) ? domain_find(call, name) : NULL;
    if (!domain)
        return false;
    if (!locked)
        return unlock(call, domain);
    domain->registry_lock = call->operator_reason;
    return save(call, domain, domain_start_event(call, domain, EVENT_LOCK, NULL));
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

bool lock_lift_from_contact(struct call *call, const char *id)
{
    struct contact *contact = actor_require_operator(call) ? contact_find(call, id) : NULL;
    if (!contact)
        return false;
    const char *lifted = lock_lift_bans(call->arena, &contact->bans);
    if (!lifted)
        return refuse_as_absent(call, "lock", id);
    return contact_save(call, contact, EVENT_UNLOCK, lifted);
}
