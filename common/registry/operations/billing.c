#include "common/registry/operations/billing.h"

#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/registry/operations/history.h"

#include <string.h>

#define CHANGES_SEARCHED 100

static const char *const event_words[] = {"registration", "renewal", "automatic renewal",
                                          "renewal on restore"};

struct account *billing_account(struct call *call, const char *registrar)
{
    struct account *account = record_load(call, &account_table, registrar);
    if (!account)
        call_refuse(call, RESULT_UNREADABLE, "the account of registrar %s is missing", registrar);
    return account;
}

const char *billing_format_credit(struct arena *arena, const struct registrar *registrar,
                                  int64_t balance)
{
    return registrar->unlimited_credit ? "unlimited"
                                       : money_format(arena, registrar->credit_limit + balance);
}

int64_t billing_price(int64_t year_price, int64_t from, int64_t to)
{
    const int64_t parts_in_year = INT64_C(12) * 365;
    int64_t months = date_months_between(from, to);
    int64_t days = (to - date_add_months(from, months)) / DATE_DAY;
    return (year_price * (months * 365 + days * 12) + parts_in_year - 1) / parts_in_year;
}

static bool post(struct call *call, struct account *account, struct ledger_entry entry)
{
    account->balance += entry.amount;
    if (account->balance > MONEY_MAXIMUM || account->balance < -MONEY_MAXIMUM)
        return call_refuse(call, RESULT_NO_CREDIT, "the balance would be too large to hold");
    entry.registrar = account->registrar;
    entry.number = ++account->last_entry;
    entry.time = call->now;
    entry.balance = account->balance;
    record_save(call, &account_table, account);
    record_save(call, &ledger_table, &entry);
    return true;
}

/* Adds a signed amount to the balance, and the entry to the ledger. `domain` may be NULL. */
static bool post_for(struct call *call, const char *registrar, int64_t kind, int64_t amount,
                     const char *domain, const char *reason)
{
    struct ledger_entry entry = {
        .kind = kind, .amount = amount, .domain = domain, .reason = reason};
    struct account *account = billing_account(call, registrar);
    return account && post(call, account, entry);
}

bool billing_credit(struct call *call, const char *registrar, int64_t amount, bool correction)
{
    int64_t kind = amount < 0 || correction ? LEDGER_CORRECTION : LEDGER_PAYMENT;
    if (amount == 0)
        return call_refuse(call, RESULT_INVALID, "the amount cannot be 0");
    if (kind == LEDGER_CORRECTION && !call->note)
        return call_refuse(call, RESULT_MISSING,
                           "a correction, as any negative amount is, needs --reason");
    return post_for(call, registrar, kind, amount, NULL, call->note ? call->note : "payment");
}

bool billing_charge(struct call *call, const struct domain *domain, int64_t amount,
                    const char *reason)
{
    if (amount == 0)
        return true;
    struct account *account = billing_account(call, domain->registrar);
    const struct registrar *payer = call->caller;
    if (!account)
        return false;
    if (payer && !payer->unlimited_credit && account->balance - amount < -payer->credit_limit)
        return call_refuse(call, RESULT_NO_CREDIT,
                           "the charge of %s is past the credit limit: the balance is %s and the "
                           "limit is %s",
                           money_format(call->arena, amount),
                           money_format(call->arena, account->balance),
                           money_format(call->arena, payer->credit_limit));
    return post(
        call, account,
        (struct ledger_entry){
            .kind = LEDGER_CHARGE, .amount = -amount, .domain = domain->name, .reason = reason});
}

const struct config_zone *billing_zone(struct call *call, const struct domain *domain)
{
    const struct config_zone *zone = config_zone_of(call->config, domain->name);
    if (!zone)
        call_refuse(call, RESULT_INVALID, "%s is not in a zone of this registry", domain->name);
    return zone;
}

bool billing_parse_refundable(struct arena *arena, const char *text, struct refundable *refundable)
{
    static const char *const kinds[] = {"renewal", "registration", NULL};
    struct list words = list_split(arena, text, " ");
    if (words.count != 5 || text_choice(words.items[0], kinds) < 0)
        return false;
    refundable->registration = text_choice(words.items[0], kinds) == 1;
    return date_parse_time(words.items[1], &refundable->until) &&
           money_parse(words.items[2], &refundable->amount) &&
           date_parse(words.items[3], &refundable->from) == DATE_VALID &&
           date_parse(words.items[4], &refundable->to) == DATE_VALID;
}

static bool in_grace(struct call *call, const char *text, struct refundable *refundable)
{
    return billing_parse_refundable(call->arena, text, refundable) && call->now < refundable->until;
}

static bool is_automatic(struct arena *arena, const struct domain *domain,
                         const struct refundable *charge)
{
    return list_has(&domain->auto_renewed_to, date_format(arena, charge->to));
}

/* Forgets each charge that is out of its grace period. With `automatic_only`, the others too. */
static void prune_refundable(struct call *call, struct domain *domain, bool automatic_only)
{
    struct arena *arena = call->arena;
    struct list kept = {0}, kept_automatic = {0};
    struct refundable charge;
    for (size_t i = 0; i < domain->refundable.count; i++) {
        if (!in_grace(call, domain->refundable.items[i], &charge))
            continue;
        bool automatic = is_automatic(arena, domain, &charge);
        if (automatic)
            list_add(arena, &kept_automatic, date_format(arena, charge.to));
        if (automatic || !automatic_only)
            list_add(arena, &kept, domain->refundable.items[i]);
    }
    domain->refundable = kept;
    domain->auto_renewed_to = kept_automatic;
}

static void note_refundable(struct call *call, struct domain *domain, enum billing_event event,
                            int64_t amount)
{
    struct arena *arena = call->arena;
    const struct config *config = call->config;
    const int64_t days[] = {config->add_grace, config->renew_grace, config->auto_renew_grace, 0};
    prune_refundable(call, domain, false);
    if (days[event] == 0)
        return;
    list_add(arena, &domain->refundable,
             text_join(arena, event == BILLING_REGISTRATION ? "registration " : "renewal ",
                       date_format_time(arena, call->now + days[event] * DATE_DAY), " ",
                       money_format(arena, amount), " ", date_format(arena, domain->paid_until),
                       " ", date_format(arena, domain->expires)));
    if (event == BILLING_AUTO_RENEWAL)
        list_add(arena, &domain->auto_renewed_to, date_format(arena, domain->expires));
}

static const char *describe_time(struct arena *arena, const char *what, int64_t from, int64_t to)
{
    return text_join(arena, what, " from ", date_format(arena, from), " to ",
                     date_format(arena, to));
}

bool billing_pay_for_time(struct call *call, struct domain *domain, enum billing_event event)
{
    if (domain->expires <= domain->paid_until)
        return true;
    const struct config_zone *zone = billing_zone(call, domain);
    if (!zone)
        return false;
    int64_t amount = billing_price(zone->price, domain->paid_until, domain->expires);
    const char *reason =
        describe_time(call->arena, event_words[event], domain->paid_until, domain->expires);
    note_refundable(call, domain, event, amount);
    domain->paid_until = domain->expires;
    return billing_charge(call, domain, amount, reason);
}

/* A later renewal may stand, and then the same months can have a leap day more or less. */
static int64_t take_back(int64_t paid_until, const struct refundable *charge)
{
    int64_t months = date_months_between(charge->to, paid_until);
    return date_add_months(charge->from, months) + paid_until - date_add_months(charge->to, months);
}

bool billing_refund_grace(struct call *call, struct domain *domain)
{
    bool registration = false;
    struct refundable charge;
    for (size_t i = domain->refundable.count; i-- > 0;) {
        if (!in_grace(call, domain->refundable.items[i], &charge))
            continue;
        registration |= charge.registration;
        domain->paid_until = take_back(domain->paid_until, &charge);
        if (charge.amount > 0)
            post_for(call, domain->registrar, LEDGER_REFUND, charge.amount, domain->name,
                     describe_time(call->arena, "deleted in the grace period of the time",
                                   charge.from, charge.to));
    }
    if (domain->expires > domain->paid_until)
        domain->expires = domain->paid_until;
    domain->refundable = domain->auto_renewed_to = (struct list){0};
    return registration;
}

/* Version 1.0.0 did not mark its automatic renewals, but the history has them. */
static void mark_from_history(struct call *call, struct domain *domain)
{
    struct change *changes[CHANGES_SEARCHED];
    const char *start = HISTORY_AUTO_RENEWAL " (to ";
    size_t count = history_latest(call, domain, changes, COUNT(changes));
    for (size_t i = 0; i < count; i++) {
        if (!text_starts(changes[i]->what, start))
            continue;
        const char *date = changes[i]->what + strlen(start);
        list_add_new(call->arena, &domain->auto_renewed_to,
                     arena_copy(call->arena, date, strcspn(date, ")")));
    }
}

void billing_hand_over(struct call *call, struct domain *domain, const char *gaining)
{
    struct refundable charge;
    if (domain->refundable.count > domain->auto_renewed_to.count)
        mark_from_history(call, domain);
    prune_refundable(call, domain, true);
    for (size_t i = 0; i < domain->refundable.count; i++) {
        if (!in_grace(call, domain->refundable.items[i], &charge) || charge.amount == 0)
            continue;
        const char *time =
            describe_time(call->arena, event_words[BILLING_AUTO_RENEWAL], charge.from, charge.to);
        post_for(call, domain->registrar, LEDGER_REFUND, charge.amount, domain->name,
                 text_join(call->arena, "transferred away in the grace period of the ", time));
        post_for(call, gaining, LEDGER_CHARGE, -charge.amount, domain->name,
                 text_join(call->arena, time, ", taken over in a transfer"));
    }
}
