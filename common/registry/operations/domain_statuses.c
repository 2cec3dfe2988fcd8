#include "common/registry/operations/domain_statuses.h"

#include "common/base/text.h"

static bool check_settable(struct call *call, const char *word, const struct status_name *names)
{
    if (!word)
        return true;
    for (const struct status_name *name = names; name->word; name++)
        if (text_equal(name->word, word) && name->sets)
            return true;
    return call_refuse(call, RESULT_NOT_SETTABLE, "only the registry sets and clears %s", word);
}

struct list domain_statuses_words(struct call *call, const struct domain *domain,
                                  const struct status_name *names)
{
    return status_rename(call->arena, status_of_domain(call, domain, true), names);
}

bool domain_statuses_read(struct call *call, const struct domain *domain, const struct edits *edits,
                          const struct status_name *names, struct status_change *change)
{
    struct list before = domain_statuses_words(call, domain, names), after = before;
    for (size_t i = 0; i < edits->count; i++)
        if (!check_settable(call, edits->items[i].from, names) ||
            !check_settable(call, edits->items[i].to, names))
            return false;
    if (!edit_apply(call, edits, &after))
        return false;
    for (const struct status_name *name = names; name->word; name++) {
        if (list_has(&before, name->word) && !list_has(&after, name->word))
            change->cleared |= name->sets;
        if (!list_has(&before, name->word) && list_has(&after, name->word))
            change->set |= name->sets;
    }
    return true;
}

void domain_statuses_clear(struct domain *domain, unsigned statuses)
{
    domain->bans &= ~(int64_t)(statuses & BANS_OF_CLIENT);
    if (statuses & STATUS_CLIENT_HOLD)
        domain->inactive = false;
}

void domain_statuses_set(struct domain *domain, unsigned statuses)
{
    domain->bans |= statuses & BANS_OF_CLIENT;
    if (statuses & STATUS_CLIENT_HOLD)
        domain->inactive = true;
}
