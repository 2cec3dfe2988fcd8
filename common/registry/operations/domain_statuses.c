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

/*
 * A word that stands for several bans, as REGISTRAR-LOCK does, shows if any of them is set. It can
 * still be added, to set the rest. Returns those bans, and takes such a word from `words`.
 */
static unsigned complete_partial_words(unsigned statuses, const struct edits *edits,
                                       const struct status_name *names, struct list *words)
{
    unsigned completed = 0;
    for (const struct status_name *name = names; name->word; name++) {
        bool is_partial = (statuses & name->sets) && (~statuses & name->sets);
        if (!is_partial || !edit_adds(edits, name->word))
            continue;
        completed |= name->sets;
        if (!edit_removes(edits, name->word))
            list_remove(words, name->word);
    }
    return completed;
}

bool domain_statuses_read(struct call *call, const struct domain *domain, const struct edits *edits,
                          const struct status_name *names, struct status_change *change)
{
    struct list before = domain_statuses_words(call, domain, names);
    change->set |=
        complete_partial_words(status_of_domain(call, domain, true), edits, names, &before);
    struct list after = before;
    for (size_t i = 0; i < edits->count; i++)
        if (!check_settable(call, edits->items[i].from, names) ||
            !check_settable(call, edits->items[i].to, names))
            return false;
    if (!edit_apply_in(call, edits, &after, "the domain's statuses"))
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
