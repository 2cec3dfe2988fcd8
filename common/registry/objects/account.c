#include "common/registry/objects/account.h"

#include "common/base/money.h"
#include "common/base/text.h"
#include "common/registry/objects/poll_queue.h"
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

/* A charge or a refund comes with a change to a domain, which has its own message. */
static void tell_of_booking(struct call *call, const struct ledger_entry *entry)
{
    if (entry->kind == LEDGER_CHARGE || entry->kind == LEDGER_REFUND)
        return;
    struct arena *arena = call->arena;
    poll_queue_tell_text(call, entry->registrar,
                         text_join(arena,
                                   entry->kind == LEDGER_CORRECTION ? "CORRECTION" : "PAYMENT",
                                   " (", money_format(arena, entry->amount), ", balance ",
                                   money_format(arena, entry->balance), ") by operator"));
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
    tell_of_booking(call, &entry);
    return call_ok(call);
}
