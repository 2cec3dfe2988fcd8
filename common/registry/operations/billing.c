#include "common/registry/operations/billing.h"

#include "common/base/date.h"
#include "common/base/money.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/account.h"
#include "common/registry/objects/price.h"
#include "common/registry/operations/agreement.h"
#include "common/registry/operations/credit_warning.h"

int64_t billing_price(int64_t year_price, int64_t from, int64_t to)
{
    const int64_t parts_in_year = INT64_C(12) * 365;
    int64_t months = date_months_between(from, to);
    int64_t days = (to - date_add_months(from, months)) / DATE_DAY;
    return (year_price * (months * 365 + days * 12) + parts_in_year - 1) / parts_in_year;
}

static bool post(struct call *call, const char *registrar, struct ledger_entry entry)
{
    struct account *account = account_find(call, registrar);
    return account && account_post(call, account, entry) && credit_warning_review(call, account);
}

bool billing_credit(struct call *call, const char *registrar, int64_t amount, bool correction)
{
    int64_t kind = amount < 0 || correction ? LEDGER_CORRECTION : LEDGER_PAYMENT;
    if (!actor_require_operator(call))
        return false;
    if (amount == 0)
        return call_refuse(call, RESULT_INVALID, "the amount cannot be 0");
    if (kind == LEDGER_CORRECTION && !call->operator_reason)
        return call_refuse(call, RESULT_MISSING,
                           "a correction, as any negative amount is, needs --reason");
    return post(
        call, registrar,
        (struct ledger_entry){.kind = kind, .amount = amount, .reason = call->operator_reason});
}

static bool is_within_credit(struct call *call, const struct registrar *payer,
                             const struct account *account, int64_t amount)
{
    if (amount == 0 || payer->unlimited_credit || account->balance - amount >= -payer->credit_limit)
        return true;
    return call_refuse(call, RESULT_NO_CREDIT,
                       "the charge of %s is past the credit limit: the balance is %s and the "
                       "limit is %s",
                       money_format(call->arena, amount),
                       money_format(call->arena, account->balance),
                       money_format(call->arena, payer->credit_limit));
}

bool billing_check_credit(struct call *call, const struct registrar *payer, int64_t amount)
{
    const struct account *account = account_find(call, payer->id);
    return account && is_within_credit(call, payer, account, amount) && call_ok(call);
}

/* `entry` says what the charge is for. */
static bool charge_sponsor(struct call *call, const struct domain *domain, int64_t amount,
                           struct ledger_entry entry)
{
    if (amount == 0)
        return true;
    struct account *account = account_find(call, domain->registrar);
    if (!account)
        return false;
    if (actor_is_registrar(call, domain->registrar) &&
        !is_within_credit(call, call->actor.registrar, account, amount))
        return false;
    entry.kind = LEDGER_CHARGE;
    entry.amount = -amount;
    entry.domain = domain->name;
    entry.registrant_ref = domain->registrant_ref;
    return account_post(call, account, entry) && credit_warning_review(call, account);
}

static bool is_in_grace(struct call *call, const char *text, struct refundable *charge)
{
    return refundable_parse(call->arena, text, charge) && call->now < charge->until;
}

/* Keeps the charges that are in their grace period; with `automatic_only`, only automatic ones. */
static void prune_refundable(struct call *call, struct domain *domain, bool automatic_only)
{
    struct arena *arena = call->arena;
    struct list kept = {0}, kept_automatic = {0};
    struct refundable charge;
    for (size_t i = 0; i < domain->refundable.count; i++) {
        if (!is_in_grace(call, domain->refundable.items[i], &charge))
            continue;
        bool automatic = refundable_is_automatic(arena, domain, &charge);
        if (automatic)
            list_add(arena, &kept_automatic, date_format(arena, charge.to));
        if (automatic || !automatic_only)
            list_add(arena, &kept, domain->refundable.items[i]);
    }
    domain->refundable = kept;
    domain->auto_renewed_to = kept_automatic;
}

int64_t billing_days_of_grace(const struct config *config, enum ledger_item item)
{
    switch (item) {
    case ITEM_REGISTRATION:
        return config->add_grace;
    case ITEM_RENEWAL:
        return config->renew_grace;
    case ITEM_AUTO_RENEWAL:
        return config->auto_renew_grace;
    case ITEM_TRANSFER:
        return config->transfer_grace;
    default:
        return 0;
    }
}

/*
 * `charge` has its amount, its own price and the date `to`. Returns when its grace period ends, or
 * 0 if it has none.
 */
static int64_t start_grace(struct call *call, struct domain *domain, enum ledger_item item,
                           struct refundable charge)
{
    struct arena *arena = call->arena;
    int64_t days = billing_days_of_grace(call->config, item);
    prune_refundable(call, domain, false);
    if (days == 0)
        return 0;
    charge.until = call->now + days * DATE_DAY;
    charge.from = domain->paid_until;
    charge.registration = item == ITEM_REGISTRATION;
    charge.transfer = item == ITEM_TRANSFER;
    list_add(arena, &domain->refundable, refundable_format(arena, &charge));
    if (item == ITEM_AUTO_RENEWAL)
        list_add(arena, &domain->auto_renewed_to, date_format(arena, charge.to));
    return charge.until;
}

static enum price_kind kind_of_item(enum ledger_item item)
{
    if (item == ITEM_REGISTRATION)
        return PRICE_REGISTRATION;
    return item == ITEM_TRANSFER ? PRICE_TRANSFER : PRICE_RENEWAL;
}

/*
 * A registration for less than a year still pays all that a year's registration costs more than a
 * year's renewal. Otherwise anyone could avoid that by registering for a day, and then renewing.
 */
static int64_t price_of_time(const struct prices *prices, enum price_kind kind, int64_t from,
                             int64_t to)
{
    int64_t renewal = prices->amounts[PRICE_RENEWAL], premium = prices->amounts[kind] - renewal;
    if (kind == PRICE_REGISTRATION && premium > 0 && date_months_between(from, to) < 12)
        return premium + billing_price(renewal, from, to);
    return billing_price(prices->amounts[kind], from, to);
}

int64_t billing_quote(struct call *call, const struct domain *domain, enum ledger_item item,
                      int64_t expires)
{
    struct prices prices;
    if (expires <= domain->paid_until || !price_of_name(call, domain->name, call->now, &prices))
        return 0;
    return price_of_time(&prices, kind_of_item(item), domain->paid_until, expires);
}

/* The prices at which the sponsor pays now. If it asks itself, it must agree to that of `kind`. */
static bool settle_prices(struct call *call, const struct domain *domain, enum price_kind kind,
                          struct prices *prices)
{
    if (call->rules & RULE_FREE_OF_CHARGE) {
        *prices = (struct prices){0};
        return actor_require_operator(call);
    }
    return price_of_name(call, domain->name, call->now, prices) &&
           (!actor_is_registrar(call, domain->registrar) ||
            agreement_check(call, domain->name, prices, kind));
}

bool billing_pay_for_time(struct call *call, struct domain *domain, enum ledger_item item)
{
    enum price_kind kind = kind_of_item(item);
    struct prices prices;
    if (domain->expires <= domain->paid_until)
        return true;
    if (!settle_prices(call, domain, kind, &prices))
        return false;
    struct refundable charge = {
        .amount = price_of_time(&prices, kind, domain->paid_until, domain->expires),
        .own_price = prices.is_own[kind] ? prices.amounts[kind] : 0,
        .to = domain->expires};
    struct ledger_entry entry = {.item = item, .from = domain->paid_until, .to = domain->expires};
    entry.grace_ends = start_grace(call, domain, item, charge);
    domain->paid_until = domain->expires;
    return charge_sponsor(call, domain, charge.amount, entry);
}

bool billing_pay_for_restore(struct call *call, const struct domain *domain)
{
    struct prices prices;
    return settle_prices(call, domain, PRICE_RESTORE, &prices) &&
           charge_sponsor(call, domain, prices.amounts[PRICE_RESTORE],
                          (struct ledger_entry){.item = ITEM_RESTORE});
}

static struct ledger_entry refund_of(struct arena *arena, const struct domain *domain,
                                     const struct refundable *charge)
{
    struct ledger_entry entry = {.kind = LEDGER_REFUND,
                                 .amount = charge->amount,
                                 .domain = domain->name,
                                 .item = ITEM_RENEWAL,
                                 .from = charge->from,
                                 .to = charge->to,
                                 .grace_ends = charge->until,
                                 .registrant_ref = domain->registrant_ref};
    if (charge->registration)
        entry.item = ITEM_REGISTRATION;
    else if (charge->transfer)
        entry.item = ITEM_TRANSFER;
    else if (refundable_is_automatic(arena, domain, charge))
        entry.item = ITEM_AUTO_RENEWAL;
    return entry;
}

/*
 * The paid-until date without the charge's time. That is counted in months and not in days: if a
 * later renewal stands, the same months can have a leap day more or less.
 */
static int64_t take_back(int64_t paid_until, const struct refundable *charge)
{
    int64_t months = date_months_between(charge->to, paid_until);
    return date_add_months(charge->from, months) + paid_until - date_add_months(charge->to, months);
}

bool billing_refund_grace(struct call *call, struct domain *domain)
{
    bool registration_refunded = false;
    struct refundable charge;
    for (size_t i = domain->refundable.count; i-- > 0;) {
        if (!is_in_grace(call, domain->refundable.items[i], &charge))
            continue;
        if (charge.registration)
            registration_refunded = true;
        domain->paid_until = take_back(domain->paid_until, &charge);
        if (charge.amount > 0)
            post(call, domain->registrar, refund_of(call->arena, domain, &charge));
    }
    if (domain->expires > domain->paid_until)
        domain->expires = domain->paid_until;
    domain->refundable = domain->auto_renewed_to = (struct list){0};
    return registration_refunded;
}

struct moved_renewal billing_moved_renewal(struct call *call, const struct domain *domain)
{
    struct moved_renewal moved = {0};
    struct refundable charge;
    for (size_t i = 0; i < domain->refundable.count; i++) {
        if (!is_in_grace(call, domain->refundable.items[i], &charge) || !charge.own_price ||
            !refundable_is_automatic(call->arena, domain, &charge))
            continue;
        moved.amount += charge.amount;
        if (charge.own_price > moved.own_price)
            moved.own_price = charge.own_price;
    }
    return moved;
}

bool billing_check_transfer(struct call *call, const struct domain *domain, int64_t months)
{
    struct moved_renewal moved = billing_moved_renewal(call, domain);
    struct prices prices;
    if (moved.own_price && !agreement_check_moved_renewal(call, domain->name, moved.own_price))
        return false;
    if (months == 0 || date_add_months(domain->expires, months) <= domain->paid_until)
        return true;
    return price_of_name(call, domain->name, call->now, &prices) &&
           agreement_check(call, domain->name, &prices, PRICE_TRANSFER);
}

void billing_hand_over(struct call *call, struct domain *domain, const char *gaining)
{
    struct refundable charge;
    if (actor_is_registrar(call, gaining) && !billing_check_transfer(call, domain, 0))
        return;
    prune_refundable(call, domain, true);
    for (size_t i = 0; i < domain->refundable.count; i++) {
        if (!is_in_grace(call, domain->refundable.items[i], &charge) || charge.amount == 0)
            continue;
        struct ledger_entry entry = refund_of(call->arena, domain, &charge);
        entry.by_transfer = true;
        post(call, domain->registrar, entry);
        entry.kind = LEDGER_CHARGE;
        entry.amount = -charge.amount;
        entry.registrant_ref = NULL; /* it is the losing registrar's own */
        post(call, gaining, entry);
    }
    /* A charge of nothing for no time, so that every transfer has its grace period. */
    if (domain->stage != STAGE_REDEMPTION)
        start_grace(call, domain, ITEM_TRANSFER, (struct refundable){.to = domain->paid_until});
}
