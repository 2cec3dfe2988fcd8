#include "common/registry/operations/credit_warning.h"

#include "common/base/money.h"
#include "common/base/text.h"
#include "common/config/settings.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/account.h"
#include "common/registry/objects/message.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/schema/price_table.h"
#include "common/registry/schema/record.h"

/* CONFIG_NO_AMOUNT if the registrar gets no warning. */
static int64_t threshold_of(const struct call *call, const struct account *account)
{
    int64_t amount;
    if (!account->credit_warning)
        return call->config->credit_warning;
    return price_parse(account->credit_warning, &amount) ? amount : CONFIG_NO_AMOUNT;
}

/* The text of the warning, or NULL if the credit is not low. */
static const char *warning_for(struct call *call, const struct account *account)
{
    struct arena *arena = call->arena;
    int64_t threshold = threshold_of(call, account);
    if (threshold == CONFIG_NO_AMOUNT)
        return NULL;
    const struct registrar *registrar = registrar_find(call, account->registrar);
    if (!registrar || registrar->unlimited_credit)
        return NULL;
    int64_t available = registrar->credit_limit + account->balance;
    if (available >= threshold)
        return NULL;
    return text_join(arena, "LOW CREDIT (", money_format(arena, available), " ",
                     call->config->currency, " available, below ", money_format(arena, threshold),
                     ") by registry");
}

bool credit_warning_review(struct call *call, struct account *account)
{
    const char *warning = warning_for(call, account);
    if (account->credit_is_low == (warning != NULL))
        return call_ok(call);
    account->credit_is_low = warning != NULL;
    record_save(call, &account_table, account);
    if (warning)
        message_send_text(call, account->registrar, OBJECT_REGISTRAR, account->registrar, warning);
    return call_ok(call);
}

static bool set_threshold(struct call *call, struct account *account, const char *text)
{
    int64_t amount;
    if (text_equal(text, "default"))
        account->credit_warning = NULL;
    else if (text_equal(text, "none"))
        account->credit_warning = text;
    else if (price_parse(text, &amount))
        account->credit_warning = money_format(call->arena, amount);
    else
        return call_refuse(call, RESULT_INVALID,
                           "the credit warning must be an amount from 0.00 to %s, none or default, "
                           "not \"%.100s\"",
                           money_format(call->arena, SETTING_PRICE_MAXIMUM), text);
    record_save(call, &account_table, account);
    return call_ok(call);
}

bool credit_warning_set(struct call *call, const char *registrar, const char *threshold)
{
    struct account *account = actor_require_operator(call) ? account_find(call, registrar) : NULL;
    return account && (!threshold || set_threshold(call, account, threshold)) &&
           credit_warning_review(call, account);
}
