#include "common/registry/objects/status.h"

#include "common/base/text.h"

static unsigned statuses_of_stage(const struct domain *domain)
{
    switch (domain->stage) {
    case STAGE_DELETE_NOTIFY:
        return STATUS_DELETE_NOTIFY | STATUS_PENDING_DELETE;
    case STAGE_LAPSED:
        return STATUS_LAPSED | STATUS_SERVER_HOLD;
    case STAGE_REDEMPTION:
        return STATUS_REDEMPTION_PERIOD | STATUS_PENDING_DELETE;
    default:
        return 0;
    }
}

static unsigned statuses_of_grace(struct call *call, const struct domain *domain)
{
    unsigned statuses = 0;
    struct refundable charge;
    for (size_t i = 0; i < domain->refundable.count; i++) {
        if (!refundable_parse(call->arena, domain->refundable.items[i], &charge) ||
            charge.until <= call->now)
            continue;
        if (charge.registration)
            statuses |= STATUS_ADD_PERIOD;
        else if (charge.transfer)
            statuses |= STATUS_TRANSFER_PERIOD;
        else if (refundable_is_automatic(call->arena, domain, &charge))
            statuses |= STATUS_AUTO_RENEW_PERIOD;
        else
            statuses |= STATUS_RENEW_PERIOD;
    }
    return statuses;
}

unsigned status_of_domain(struct call *call, const struct domain *domain, bool has_name_servers)
{
    unsigned statuses =
        (unsigned)domain->bans | statuses_of_stage(domain) | statuses_of_grace(call, domain);
    if (domain->bans & BANS_OF_CLIENT_LOCK)
        statuses |= STATUS_CLIENT_LOCK;
    if (domain->bans & BANS_OF_SERVER_LOCK)
        statuses |= STATUS_SERVER_LOCK;
    if (domain->registry_lock)
        statuses |= STATUS_OPERATOR_LOCK | STATUS_SERVER_LOCK | BANS_OF_SERVER_LOCK;
    if (domain->registry_hold)
        statuses |= STATUS_OPERATOR_HOLD | STATUS_SERVER_HOLD | BANS_OF_SERVER_LOCK;
    if (domain->inactive)
        statuses |= STATUS_CLIENT_HOLD;
    if (domain->transfer_to)
        statuses |= STATUS_PENDING_TRANSFER;
    if (!has_name_servers)
        statuses |= STATUS_INACTIVE;
    return statuses;
}

unsigned status_of_host(const struct host *host, bool linked)
{
    unsigned statuses = (unsigned)host->bans;
    if (host->lock)
        statuses |= STATUS_OPERATOR_LOCK | BAN_SERVER_DELETE | BAN_SERVER_UPDATE;
    if (linked)
        statuses |= STATUS_LINKED;
    return statuses;
}

unsigned status_of_contact(const struct contact *contact)
{
    unsigned statuses = (unsigned)contact->bans;
    if (contact->transfer_to)
        statuses |= STATUS_PENDING_TRANSFER;
    if (!contact->unused_since)
        statuses |= STATUS_LINKED;
    return statuses;
}

bool status_applies(struct call *call, const struct domain *domain, unsigned statuses)
{
    return (status_of_domain(call, domain, true) & statuses) != 0;
}

unsigned status_shown(unsigned statuses)
{
    /* A transfer that is banned cannot be approved. */
    if (statuses & (BAN_CLIENT_TRANSFER | BAN_SERVER_TRANSFER))
        statuses &= ~(unsigned)STATUS_PENDING_TRANSFER;
    /*
     * A domain that is kept for its dependants has no set day of deletion, and a transfer has one.
     */
    if (statuses & STATUS_PENDING_TRANSFER)
        statuses &= ~(unsigned)STATUS_PENDING_DELETE;
    if (statuses & STATUS_PENDING_DELETE)
        statuses &= ~(unsigned)(BAN_CLIENT_DELETE | BAN_SERVER_DELETE);
    return statuses;
}

static const struct status_name states[] = {
    {"clientHold", STATUS_CLIENT_HOLD, 0},
    {"serverHold", STATUS_SERVER_HOLD, 0},
    {"inactive", STATUS_INACTIVE, 0},
    {"pendingDelete", STATUS_PENDING_DELETE, 0},
    {"pendingTransfer", STATUS_PENDING_TRANSFER, 0},
    {0},
};

/* These may stand beside "ok". */
static const struct status_name additions[] = {
    {"linked", STATUS_LINKED, 0},
    {"redemptionPeriod", STATUS_REDEMPTION_PERIOD, 0},
    {"addPeriod", STATUS_ADD_PERIOD, 0},
    {"renewPeriod", STATUS_RENEW_PERIOD, 0},
    {"autoRenewPeriod", STATUS_AUTO_RENEW_PERIOD, 0},
    {"transferPeriod", STATUS_TRANSFER_PERIOD, 0},
    {0},
};

static unsigned find_word(const struct status_name *names, const char *word)
{
    while (names->word && !text_equal(names->word, word))
        names++;
    return names->shown_by;
}

unsigned status_of_word(const char *word)
{
    for (unsigned place = 0; ban_words[place]; place++)
        if (text_equal(ban_words[place], word))
            return 1U << place;
    return find_word(states, word) | find_word(additions, word);
}

struct list status_words(struct arena *arena, unsigned statuses)
{
    struct list words = status_rename(arena, statuses, states);
    for (unsigned place = 0; ban_words[place]; place++)
        if (statuses & 1U << place)
            list_add(arena, &words, ban_words[place]);
    if (words.count == 0)
        list_add(arena, &words, "ok");
    struct list more = status_rename(arena, statuses, additions);
    for (size_t i = 0; i < more.count; i++)
        list_add(arena, &words, more.items[i]);
    list_sort(&words);
    return words;
}

struct list status_words_for_public(struct arena *arena, unsigned statuses)
{
    struct list words = status_words(arena, statuses);
    if (words.count > 1)
        list_remove(&words, "ok");
    return words;
}

struct list status_rename(struct arena *arena, unsigned statuses, const struct status_name *names)
{
    struct list words = {0};
    const char *word_for_none = NULL;
    for (const struct status_name *name = names; name->word; name++) {
        if (statuses & name->shown_by)
            list_add(arena, &words, name->word);
        else if (!name->shown_by)
            word_for_none = name->word;
    }
    if (words.count == 0 && word_for_none)
        list_add(arena, &words, word_for_none);
    return words;
}

const char *status_effective(unsigned statuses)
{
    return config_status_words[(statuses & STATUSES_UNPUBLISHED) != 0];
}

const char *status_reason_with_remedy(const struct call *call)
{
    unsigned ban = call->refusing_status & BANS_OF_CLIENT;
    if (!ban)
        return call->reason;
    if (call->refused_by_domain && (ban & BANS_OF_CLIENT_LOCK))
        return text_join(call->arena, call->reason, " (REGISTRAR-LOCK in RRP)");
    return text_join(call->arena, call->reason, " (", status_words(call->arena, ban).items[0],
                     " in EPP)");
}
