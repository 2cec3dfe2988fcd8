#include "common/registry/operations/agreement.h"

#include "common/base/money.h"
#include "common/base/text.h"

/* Such as "250.00 USD a year". */
static const char *describe(struct call *call, enum price_kind kind, int64_t price)
{
    return text_join(call->arena, money_format(call->arena, price), " ", call->config->currency,
                     kind == PRICE_RESTORE ? "" : " a year");
}

static struct agreed_price agreed_for(const struct agreement *agreement, enum price_kind kind)
{
    return kind == PRICE_RESTORE ? agreement->restore : agreement->year;
}

/* `fact` says what costs how much, and starts the reason for a refusal. */
static bool check_own_price(struct call *call, enum price_kind kind, int64_t price,
                            const char *fact)
{
    const struct agreement *agreement = call->agreement;
    if (!agreement)
        return call_refuse(call, RESULT_PRICE_REQUIRED,
                           "%s; this protocol cannot agree to that, so use SRRP or EPP, or ask %s",
                           fact, call->config->contact);
    if (agreement->form == AGREEMENT_BY_TOTAL)
        return agreement->total.given ||
               call_refuse(call, RESULT_PRICE_REQUIRED, "%s; agree to it with the fee extension",
                           fact);
    struct agreed_price agreed = agreed_for(agreement, kind);
    if (agreed.given && agreed.amount == price)
        return true;
    return call_refuse(call, agreed.given ? RESULT_PRICE_NOT_AGREED : RESULT_PRICE_REQUIRED,
                       "%s; agree to it with %s=%s", fact,
                       kind == PRICE_RESTORE ? "restore-price" : "price",
                       money_format(call->arena, price));
}

bool agreement_check(struct call *call, const char *name, const struct prices *prices,
                     enum price_kind kind)
{
    int64_t price = prices->amounts[kind];
    if (prices->is_own[kind] && price > 0)
        return check_own_price(call, kind, price,
                               text_join(call->arena, name, " has its own ", price_kind_words[kind],
                                         " price of ", describe(call, kind, price)));
    if (!call->agreement)
        return true;
    struct agreed_price agreed = agreed_for(call->agreement, kind);
    return !agreed.given || price <= agreed.amount ||
           call_refuse(call, RESULT_PRICE_NOT_AGREED,
                       "the %s price of %s is %s, which is more than %s", price_kind_words[kind],
                       name, describe(call, kind, price), money_format(call->arena, agreed.amount));
}

bool agreement_check_moved_renewal(struct call *call, const char *name, int64_t own_price)
{
    return check_own_price(
        call, PRICE_RENEWAL, own_price,
        text_join(call->arena, "the automatic renewal of ", name, ", at its own price of ",
                  describe(call, PRICE_RENEWAL, own_price), ", would be charged to you"));
}

bool agreement_is_needed_to_register(struct call *call, const char *name)
{
    const struct name_price *own = price_load_own(call, name);
    const char *text = own ? own->amounts[PRICE_REGISTRATION] : NULL;
    int64_t price;
    return text && price_parse(text, &price) && price > 0;
}
