#include "common/registry/operations/transfer.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/history.h"

#include <string.h>

#define GUESS_WINDOW DATE_HOUR

static void tell_of_end(struct call *call, const char *registrar, const struct domain *domain,
                        const char *what)
{
    history_notify(call, registrar, domain->name,
                   text_join(call->arena, "TRANSFER ENDED after ", what));
}

void transfer_drop_pending(struct call *call, struct domain *domain, const char *what)
{
    if (domain->transfer_to)
        tell_of_end(call, domain->transfer_to, domain, what);
    domain->transfer_to = NULL;
    domain->transfer_requested = 0;
}

void transfer_end_by_lock(struct call *call, struct domain *domain, const char *what)
{
    if (domain->transfer_to)
        tell_of_end(call, domain->registrar, domain, what);
    transfer_drop_pending(call, domain, what);
}

/* Changes the domain, and returns the change in words. Its hosts follow by having no sponsor. */
static const char *hand_over(struct call *call, struct domain *domain, const char *registrar)
{
    const char *what =
        text_join(call->arena, HISTORY_TRANSFER " (from registrar ", domain->registrar, ")");
    const struct cluster *old = cluster_of(call, domain);
    if (old)
        domain->cluster =
            cluster_add(call, (struct cluster){.registrar = registrar,
                                               .entries = old->entries,
                                               .in_use = true,
                                               .automatic = call->strict && old->automatic});
    if (text_equal(domain->transfer_to, registrar))
        domain->transfer_to = NULL;
    transfer_drop_pending(call, domain, what);
    billing_hand_over(call, domain, registrar);
    domain->registrar = registrar;
    domain->transferred = call->now;
    domain->auth = NULL;
    domain->registrar_lock = false;
    return what;
}

/* Forgets the failures that are an hour old, and refuses the call if too many are left. */
static bool may_guess(struct call *call, struct guesses *guesses, const char *name)
{
    struct list recent = {0};
    int64_t time, for_name = 0;
    for (size_t i = 0; i < guesses->failures.count; i++) {
        struct list words = list_split(call->arena, guesses->failures.items[i], " ");
        if (words.count != 2 || !date_parse_time(words.items[0], &time) ||
            time + GUESS_WINDOW <= call->now)
            continue;
        list_add(call->arena, &recent, guesses->failures.items[i]);
        for_name += text_equal(words.items[1], name);
    }
    guesses->failures = recent;
    bool in_total = (int64_t)recent.count >= call->config->total_guess_limit;
    if (in_total || for_name >= call->config->guess_limit)
        return call_refuse(call, RESULT_DENIED,
                           "too many wrong domain-auth values for %s in the last hour; try later",
                           in_total ? "all domains" : name);
    return true;
}

static bool check_auth(struct call *call, const struct domain *domain, const char *secret)
{
    struct guesses none = {.registrar = call->caller->id};
    struct guesses *stored = record_load(call, &guesses_table, call->caller->id);
    struct guesses *guesses = stored ? stored : &none;
    struct secret_derived derived;
    if (!call_ok(call) || !may_guess(call, guesses, domain->name))
        return false;
    if (call_take_secret_answer(
            call, secret_check(call->arena, call->secret_work, domain->auth, secret, &derived)))
        return true;
    list_add(call->arena, &guesses->failures,
             text_join(call->arena, date_format_time(call->arena, call->now), " ", domain->name));
    record_save(call, &guesses_table, guesses);
    call->keep = true;
    return call_refuse(call, RESULT_WRONG_SECRET, "domain-auth is wrong, or %s has none",
                       domain->name);
}

bool transfer_by_auth(struct call *call, const char *name, const char *secret)
{
    struct domain *domain = domain_find(call, name);
    if (!domain || registrar_may_act_for(call, domain->registrar))
        return domain;
    return check_auth(call, domain, secret) && domain_may_change(call, domain) &&
           domain_save(call, domain, hand_over(call, domain, call->caller->id));
}

bool transfer_by_operator(struct call *call, const char *name, const char *registrar)
{
    struct domain *domain = domain_find(call, name);
    if (!domain || !registrar_find(call, registrar))
        return false;
    if (text_equal(domain->registrar, registrar))
        return call_refuse(call, RESULT_INVALID, "%s belongs to %s already", name, registrar);
    return domain_save(call, domain, hand_over(call, domain, registrar));
}

/* Both registrars hear of each step, also the one that took it. domain_save tells the others. */
static bool save_step(struct call *call, struct domain *domain, const char *gaining,
                      const char *what)
{
    bool moved = text_equal(domain->registrar, gaining);
    if (!moved)
        history_notify(call, gaining, domain->name, what);
    if (call->caller && text_equal(call->caller->id, domain->stored_registrar))
        history_notify(call, call->caller->id, domain->name, what);
    return domain_save(call, domain, what);
}

bool transfer_request(struct call *call, const char *name)
{
    struct domain *domain = domain_find(call, name);
    if (!domain)
        return false;
    if (registrar_may_act_for(call, domain->registrar))
        return call_refuse(call, RESULT_INVALID, "%s is already registered to you", name);
    if (domain->transfer_to)
        return call_refuse(call, RESULT_TRANSFER_REQUESTED, "a transfer of %s is pending", name);
    if (!domain_may_change(call, domain))
        return false;
    domain->transfer_to = call->caller->id;
    domain->transfer_requested = call->now;
    return save_step(
        call, domain, domain->transfer_to,
        text_join(call->arena, "TRANSFER REQUESTED (to registrar ", domain->transfer_to, ")"));
}

/* `refusal` is the word for it, or NULL to approve. */
static bool settle(struct call *call, struct domain *domain, const char *refusal)
{
    const char *gaining = domain->transfer_to;
    domain->transfer_to = NULL;
    domain->transfer_requested = 0;
    if (refusal)
        return save_step(
            call, domain, gaining,
            text_join(call->arena, "TRANSFER ", refusal, " (to registrar ", gaining, ")"));
    return domain_may_change(call, domain) &&
           save_step(call, domain, gaining, hand_over(call, domain, gaining));
}

bool transfer_answer(struct call *call, const char *name, bool approved)
{
    struct domain *domain = domain_find(call, name);
    if (!domain)
        return false;
    bool sponsor = registrar_may_act_for(call, domain->registrar);
    if (!domain->transfer_to)
        return call_refuse(call, RESULT_NO_TRANSFER, "no transfer of %s is pending", name);
    if (!sponsor && (approved || !registrar_may_act_for(call, domain->transfer_to)))
        return call_refuse(call, RESULT_DENIED, "only the sponsor of %s can answer its transfer",
                           name);
    return settle(call, domain, approved ? NULL : sponsor ? "REJECTED" : "CANCELLED");
}

int64_t transfer_cutoff(const struct call *call)
{
    const struct config *config = call->config;
    if (config->transfer_timeout == 0 || config->transfer_default == CONFIG_TRANSFER_UNSET)
        return 0;
    return call->now - config->transfer_timeout * DATE_DAY;
}

bool transfer_time_out(struct call *call, struct domain *domain)
{
    if (!domain->transfer_to || domain->transfer_requested > transfer_cutoff(call))
        return false;
    const struct registrar *gaining = registrar_find(call, domain->transfer_to);
    bool approved = call->config->transfer_default == CONFIG_TRANSFER_YES &&
                    !domain_is_locked(domain) && gaining && !gaining->suspended;
    return settle(call, domain, approved ? NULL : "REJECTED");
}
