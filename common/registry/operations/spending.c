#include "common/registry/operations/spending.h"

#include "common/base/date.h"
#include "common/registry/call/actor.h"
#include "common/registry/objects/account.h"
#include "common/registry/schema/record.h"

void spending_add_fee(struct arena *arena, struct fees *fees, enum ledger_item item, int64_t amount,
                      int64_t grace_days)
{
    fees->items = arena_grow(arena, fees->items, fees->count, sizeof *fees->items);
    fees->items[fees->count++] = (struct fee){ledger_item_words[item], amount, grace_days};
}

static const struct account *find_own_account(struct call *call)
{
    return actor_require_registrar(call) ? account_find(call, call->actor.id) : NULL;
}

int64_t spending_last_entry(struct call *call)
{
    const struct account *account = find_own_account(call);
    return account ? account->last_entry : 0;
}

struct spending spending_since(struct call *call, int64_t last_entry)
{
    const struct account *account = find_own_account(call);
    if (!account)
        return (struct spending){0};
    struct spending spending = {.balance = account->balance,
                                .has_credit_limit = !call->actor.registrar->unlimited_credit,
                                .credit_limit = call->actor.registrar->credit_limit};
    for (int64_t number = last_entry + 1; number <= account->last_entry; number++) {
        const struct ledger_entry *entry =
            record_load(call, &ledger_table, ledger_key(call->arena, account->registrar, number));
        if (entry)
            spending_add_fee(call->arena, &spending.fees, (enum ledger_item)entry->item,
                             -entry->amount,
                             entry->grace_ends ? (entry->grace_ends - entry->time) / DATE_DAY : 0);
    }
    return spending;
}
