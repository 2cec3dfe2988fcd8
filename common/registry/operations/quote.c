#include "common/registry/operations/quote.h"

#include "common/base/date.h"
#include "common/base/money.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/price.h"
#include "common/registry/operations/availability.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/lifecycle.h"

bool quote_find_subject(struct call *call, const char *name, struct quote_subject *subject)
{
    if (!config_zone_of(call->config, name))
        return false;
    *subject = (struct quote_subject){.name = name, .domain = domain_load(call, name)};
    return (subject->domain || availability_is_free(call, name)) &&
           price_of_name(call, name, call->now, &subject->prices);
}

bool quote_allows_period(const struct call *call, int64_t months)
{
    return call->config->maximum_period == 0 || months <= call->config->maximum_period;
}

static void add_fee(struct call *call, struct fees *fees, enum ledger_item item, int64_t amount)
{
    spending_add_fee(call->arena, fees, item, amount, billing_days_of_grace(call->config, item));
}

/* With `extends`, the period starts at the domain's expiry, and otherwise today. */
static int64_t price_of_period(struct call *call, const struct quote_subject *subject,
                               enum ledger_item item, bool extends, int64_t months)
{
    int64_t today = date_of(call->now);
    struct domain fresh = {.name = subject->name, .paid_until = today, .expires = today};
    const struct domain *domain = extends ? subject->domain : &fresh;
    return billing_quote(call, domain, item, date_add_months(domain->expires, months));
}

/* What the renewal that would come with a restore costs; 0 if none would. */
static int64_t renewal_on_restore(struct call *call, const struct quote_subject *subject,
                                  bool is_own)
{
    const struct domain *domain = subject->domain;
    if (!is_own || domain->stage != STAGE_REDEMPTION)
        return 0;
    return billing_quote(call, domain, ITEM_RENEWAL_ON_RESTORE,
                         lifecycle_expiry_after_restore(call, domain));
}

static void add_restore(struct call *call, const struct quote_subject *subject, bool is_own,
                        struct fees *fees)
{
    add_fee(call, fees, ITEM_RESTORE, subject->prices.amounts[PRICE_RESTORE]);
    int64_t renewal = renewal_on_restore(call, subject, is_own);
    if (renewal > 0)
        add_fee(call, fees, ITEM_RENEWAL_ON_RESTORE, renewal);
}

static void add_moved_renewal(struct call *call, const struct domain *domain, struct fees *fees)
{
    int64_t amount = billing_moved_renewal(call, domain).amount;
    /* No grace period is named, since the one that it has is partly over. */
    if (amount > 0)
        spending_add_fee(call->arena, fees, ITEM_AUTO_RENEWAL, amount, 0);
}

struct fees quote_fees(struct call *call, const struct quote_subject *subject,
                       enum quote_command command, int64_t months)
{
    const struct domain *domain = subject->domain;
    bool is_own = domain && actor_is_registrar(call, domain->registrar);
    struct fees fees = {0};
    switch (command) {
    case QUOTE_CREATE:
        add_fee(call, &fees, ITEM_REGISTRATION,
                price_of_period(call, subject, ITEM_REGISTRATION, false, months));
        break;
    case QUOTE_RENEW:
        add_fee(call, &fees, ITEM_RENEWAL,
                price_of_period(call, subject, ITEM_RENEWAL, is_own, months));
        break;
    case QUOTE_TRANSFER:
        add_fee(call, &fees, ITEM_TRANSFER,
                price_of_period(call, subject, ITEM_TRANSFER, domain != NULL, months));
        if (domain && !is_own)
            add_moved_renewal(call, domain, &fees);
        fees.delayed = true;
        break;
    case QUOTE_RESTORE:
        add_restore(call, subject, is_own, &fees);
        break;
    case QUOTE_UPDATE:
    case QUOTE_DELETE:
        break;
    }
    return fees;
}

struct transfer_quote quote_pending_transfer(struct call *call, const char *name)
{
    struct quote_subject subject = {0};
    const struct domain *domain = quote_find_subject(call, name, &subject) ? subject.domain : NULL;
    if (!domain || !domain->transfer_to || !actor_is_registrar(call, domain->transfer_to))
        return (struct transfer_quote){0};
    const struct transfer_terms *terms = &domain->transfer_terms;
    struct fees fees = {.delayed = true};
    if (terms->months) {
        int64_t price = price_of_period(call, &subject, ITEM_TRANSFER, true, terms->months);
        add_fee(call, &fees, ITEM_TRANSFER, price < terms->price ? price : terms->price);
    }
    add_moved_renewal(call, domain, &fees);
    return (struct transfer_quote){terms->months, fees};
}

bool quote_is_premium(const struct quote_subject *subject)
{
    return price_any_is_own(&subject->prices);
}

bool quote_is_standard(struct call *call, const struct quote_subject *subject,
                       enum quote_command command)
{
    static const enum price_kind kinds[] = {[QUOTE_CREATE] = PRICE_REGISTRATION,
                                            [QUOTE_RENEW] = PRICE_RENEWAL,
                                            [QUOTE_TRANSFER] = PRICE_TRANSFER,
                                            [QUOTE_RESTORE] = PRICE_RESTORE};
    const struct domain *domain = subject->domain;
    bool is_own = domain && actor_is_registrar(call, domain->registrar);
    if (command == QUOTE_TRANSFER && domain && !is_own &&
        billing_moved_renewal(call, domain).amount > 0)
        return false;
    if (command == QUOTE_RESTORE && subject->prices.is_own[PRICE_RENEWAL] &&
        renewal_on_restore(call, subject, is_own) > 0)
        return false;
    return command >= COUNT(kinds) || !subject->prices.is_own[kinds[command]];
}

struct name_quote quote_name(struct call *call, const char *name, bool only_own)
{
    struct name_quote quote = {0};
    if (!config_zone_of(call->config, name) || (only_own && !price_load_own(call, name)) ||
        !price_of_name(call, name, call->now, &quote.prices))
        return quote;
    quote.has_prices = true;
    quote.year = domain_load(call, name) ? PRICE_RENEWAL : PRICE_REGISTRATION;
    return quote;
}

bool quote_check_agreed(struct call *call, const struct fees *fees, int64_t agreed)
{
    int64_t price = 0;
    for (size_t i = 0; i < fees->count; i++)
        price += fees->items[i].amount;
    return agreed >= price ||
           call_refuse(call, RESULT_PRICE_NOT_AGREED, "the price is %s %s, which is more than %s",
                       money_format(call->arena, price), call->config->currency,
                       money_format(call->arena, agreed));
}
