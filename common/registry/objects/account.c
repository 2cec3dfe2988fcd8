#include "common/registry/objects/account.h"

#include "common/base/money.h"
#include "common/registry/schema/record.h"

struct account *account_find(struct call *call, const char *registrar)
{
    struct account *account = record_load(call, &account_table, registrar);
    if (!account)
        call_refuse(call, RESULT_UNREADABLE, "the account of registrar %s is missing", registrar);
    return account;
}

const char *account_format_credit(struct arena *arena, const struct registrar *registrar,
                                  int64_t balance)
{
    return registrar->unlimited_credit ? "unlimited"
                                       : money_format(arena, registrar->credit_limit + balance);
}

bool account_post(struct call *call, struct account *account, struct ledger_entry entry)
{
    account->balance += entry.amount;
    if (account->balance > MONEY_MAXIMUM || account->balance < -MONEY_MAXIMUM)
        return call_refuse(call, RESULT_NO_CREDIT, "the balance would be too large to hold");
    entry.registrar = account->registrar;
    entry.number = ++account->last_entry;
    entry.time = call->now;
    entry.balance = account->balance;
    ledger_put_in_order(&entry, account);
    record_save(call, &account_table, account);
    record_save(call, &ledger_table, &entry);
    return call_ok(call);
}
