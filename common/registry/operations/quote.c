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
    *subject = (struct quote_subject){name, domain_load(call, name)};
    return subject->domain || availability_is_free(call, name);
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
static int64_t price_of_period(struct call *call, const struct quote_subject *subject, bool extends,
                               int64_t months)
{
    int64_t today = date_of(call->now);
    struct domain fresh = {.name = subject->name, .paid_until = today, .expires = today};
    const struct domain *domain = extends ? subject->domain : &fresh;
    return billing_quote_time(call, domain, date_add_months(domain->expires, months));
}

static void add_restore(struct call *call, const struct quote_subject *subject, bool is_own,
                        struct fees *fees)
{
    const struct domain *domain = subject->domain;
    struct name_price price;
    price_of_name(call, subject->name, &price);
    add_fee(call, fees, ITEM_RESTORE, price.restore);
    if (!is_own || domain->stage != STAGE_REDEMPTION)
        return;
    int64_t renewal =
        billing_quote_time(call, domain, lifecycle_expiry_after_restore(call, domain));
    if (renewal > 0)
        add_fee(call, fees, ITEM_RENEWAL_ON_RESTORE, renewal);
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
    if (!domain || !domain->transfer_to || !actor_is_registrar(call, domain->transfer_to) ||
        domain->transfer_terms.months == 0)
        return (struct transfer_quote){0};
    const struct transfer_terms *terms = &domain->transfer_terms;
    int64_t price = price_of_period(call, &subject, true, terms->months);
    struct fees fees = {.delayed = true};
    add_fee(call, &fees, ITEM_TRANSFER, price < terms->price ? price : terms->price);
    return (struct transfer_quote){terms->months, fees};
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
