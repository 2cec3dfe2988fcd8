#include "common/registry/operations/quote.h"

#include "common/base/date.h"
#include "common/base/money.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/domain.h"
#include "common/registry/operations/availability.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/lifecycle.h"

bool quote_find_subject(struct call *call, const char *name, struct quote_subject *subject)
{
    if (!config_zone_of(call->config, name))
        return false;
    subject->domain = domain_load(call, name);
    return (subject->domain || availability_is_free(call, name)) &&
           price_of_name(call, name, &subject->price);
}

bool quote_allows_period(const struct call *call, int64_t months)
{
    return call->config->maximum_period == 0 || months <= call->config->maximum_period;
}

static void add_fee(struct call *call, struct fees *fees, enum ledger_item item, int64_t amount)
{
    spending_add_fee(call->arena, fees, item, amount, billing_days_of_grace(call->config, item));
}

/* Time that is paid for already, as after an expiry date was moved back, is not charged again. */
static int64_t price_until(const struct quote_subject *subject, int64_t expires)
{
    int64_t from = subject->domain->paid_until;
    return expires > from ? billing_price(subject->price.year, from, expires) : 0;
}

/* With `extends`, the period starts at the domain's expiry, and otherwise today. */
static int64_t price_of_period(const struct call *call, const struct quote_subject *subject,
                               bool extends, int64_t months)
{
    if (extends)
        return price_until(subject, date_add_months(subject->domain->expires, months));
    int64_t today = date_of(call->now);
    return billing_price(subject->price.year, today, date_add_months(today, months));
}

static void add_renewal_on_restore(struct call *call, const struct quote_subject *subject,
                                   struct fees *fees)
{
    int64_t amount = price_until(subject, lifecycle_expiry_after_restore(call, subject->domain));
    if (amount > 0)
        add_fee(call, fees, ITEM_RENEWAL_ON_RESTORE, amount);
}

struct fees quote_fees(struct call *call, const struct quote_subject *subject,
                       enum quote_command command, int64_t months)
{
    const struct domain *domain = subject->domain;
    bool is_own = domain && actor_is_registrar(call, domain->registrar);
    struct fees fees = {0};
    switch (command) {
    case QUOTE_CREATE:
        add_fee(call, &fees, ITEM_REGISTRATION, price_of_period(call, subject, false, months));
        break;
    case QUOTE_RENEW:
        add_fee(call, &fees, ITEM_RENEWAL, price_of_period(call, subject, is_own, months));
        break;
    case QUOTE_TRANSFER:
        add_fee(call, &fees, ITEM_TRANSFER, price_of_period(call, subject, domain != NULL, months));
        fees.delayed = true;
        break;
    case QUOTE_RESTORE:
        add_fee(call, &fees, ITEM_RESTORE, subject->price.restore);
        if (is_own && domain->stage == STAGE_REDEMPTION)
            add_renewal_on_restore(call, subject, &fees);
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
    if (!domain || !domain->transfer_to || !actor_is_registrar(call, domain->transfer_to) ||
        domain->transfer_terms.months == 0)
        return (struct transfer_quote){0};
    int64_t months = domain->transfer_terms.months;
    return (struct transfer_quote){months, quote_fees(call, &subject, QUOTE_TRANSFER, months)};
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
