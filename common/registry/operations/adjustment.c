#include "common/registry/operations/adjustment.h"

#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/account.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/price.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/operations/credit_warning.h"
#include "common/registry/schema/page.h"

/* 0, with the call refused, if the months cost nothing. */
static int64_t price_of(struct call *call, const struct adjustment *adjustment)
{
    struct prices prices;
    if (!price_of_name(call, adjustment->domain, adjustment->date, &prices))
        return 0;
    int64_t year_price = prices.amounts[PRICE_RENEWAL];
    if (year_price == 0)
        call_refuse(call, RESULT_BAD_DATE, "%s has no price at %s, so there is nothing to book",
                    adjustment->domain, date_format_time(call->arena, adjustment->date));
    /* Rounded up, as a charge for as many months is. */
    return (year_price * adjustment->months + 11) / 12;
}

static bool check_request(struct call *call, const struct adjustment *adjustment)
{
    if (!actor_require_operator(call))
        return false;
    if (!author_of_call(call).audit_text)
        return call_refuse(call, RESULT_MISSING, "an adjustment needs a reason");
    if (adjustment->period_end < adjustment->period_start)
        return call_refuse(call, RESULT_BAD_RANGE, "the period ends before it starts");
    return true;
}

/* A reference is its sponsor's own, and is not shown to another registrar. */
static const char *find_registrant_ref(struct call *call, const char *name, const char *registrar)
{
    const struct domain *domain = domain_load(call, name);
    if (!domain && !page_first_key(call, events_of(call->arena, OBJECT_DOMAIN, name)))
        call_refuse(call, RESULT_NO_DOMAIN, "%s has never been registered", name);
    return domain && text_equal(domain->registrar, registrar) ? domain->registrant_ref : NULL;
}

bool adjustment_book(struct call *call, const struct adjustment *adjustment, struct bill_line *line)
{
    if (!check_request(call, adjustment))
        return false;
    const struct registrar *registrar =
        registrar_find_by_number(call, adjustment->registrar_number);
    if (!registrar || !registrar_require_present(call, registrar))
        return false;
    struct account *account = account_find(call, registrar->id);
    if (!account)
        return false;
    int64_t amount = price_of(call, adjustment);
    struct author author = author_of_call(call);
    struct ledger_entry entry = {.kind = LEDGER_CORRECTION,
                                 .item = ITEM_ADJUSTMENT,
                                 .amount = adjustment->credit ? amount : -amount,
                                 .domain = adjustment->domain,
                                 .registrant_ref =
                                     find_registrant_ref(call, adjustment->domain, registrar->id),
                                 .reason = author.audit_text,
                                 .months = adjustment->months,
                                 .dated = adjustment->date,
                                 .period_start = adjustment->period_start,
                                 .period_end = adjustment->period_end,
                                 .agent = author.agent,
                                 .action_id = author.action_id};
    if (!call_ok(call) || !account_post(call, account, entry) ||
        !credit_warning_review(call, account))
        return false;
    struct marked_entry booked = ledger_walk_read_one(call, registrar->id, account->last_entry);
    if (booked.entry)
        *line = bill_line_of(call, booked, adjustment->registrar_number);
    return call_ok(call);
}
