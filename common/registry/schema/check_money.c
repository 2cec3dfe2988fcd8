#include "common/registry/schema/check_money.h"

#include "common/base/date.h"
#include "common/base/money.h"
#include "common/config/settings.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"

#include <inttypes.h>

void check_account(struct checker *checker, const void *record)
{
    const struct account *account = record;
    struct call *call = checker->call;
    struct page rows =
        page_read_backwards(call, ledger_of(call->arena, account->registrar), NULL, 1);
    const struct ledger_entry none = {0};
    const struct ledger_entry *last =
        rows.count ? record_of_row(call, &ledger_table, rows.rows[0]) : &none;
    checker_need_registrar(checker, account->registrar);
    if (account->balance != 0 && list_has(&checker->removed_registrars, account->registrar))
        checker_fault(checker, "its registrar has been removed, but its balance is %s",
                      money_format(call->arena, account->balance));
    if (last && last->number != account->last_entry)
        checker_fault(checker, "its last entry is %" PRId64 ", but the ledger's is %" PRId64,
                      account->last_entry, last->number);
    if (last && last->balance != account->balance)
        checker_fault(checker, "its balance is %s, but the ledger's is %s",
                      money_format(call->arena, account->balance),
                      money_format(call->arena, last->balance));
    if (last && ledger_order_time(last) > account->latest_time)
        checker_fault(checker, "its latest-time must be %s, as in the ledger",
                      date_format_time(call->arena, ledger_order_time(last)));
}

void check_ledger_entry(struct checker *checker, const void *record)
{
    const struct ledger_entry *entry = record;
    if (checker_starts_anew(checker, entry->registrar)) {
        checker_need_registrar(checker, entry->registrar);
        checker->previous_number = checker->previous_balance = checker->previous_time = 0;
    }
    if (entry->number != checker->previous_number + 1)
        checker_fault(checker, "number %" PRId64 " is missing", checker->previous_number + 1);
    if (checker->previous_balance + entry->amount != entry->balance)
        checker_fault(
            checker, "its balance is %s, but the amounts sum to %s",
            money_format(checker->call->arena, entry->balance),
            money_format(checker->call->arena, checker->previous_balance + entry->amount));
    if (ledger_order_time(entry) < checker->previous_time)
        checker_fault(checker, "it is older than an entry before it, so its latest-time must be %s",
                      date_format_time(checker->call->arena, checker->previous_time));
    else
        checker->previous_time = ledger_order_time(entry);
    checker->previous_number = entry->number;
    checker->previous_balance = entry->balance;
}

void check_invoice_mark(struct checker *checker, const void *record)
{
    const struct invoice_mark *mark = record;
    struct call *call = checker->call;
    const struct ledger_entry *entry =
        record_load(call, &ledger_table, ledger_key(call->arena, mark->registrar, mark->number));
    if (call->result != RESULT_OK)
        return;
    if (!entry)
        checker_fault(checker, "the ledger has no such entry");
    else if (!entry->domain)
        checker_fault(checker, "its ledger entry names no domain");
}

void check_price(struct checker *checker, const void *record)
{
    const struct price *price = record;
    if (price->month_price < 0 || price->month_price > SETTING_PRICE_MAXIMUM / 12)
        checker_fault(checker, "its month-price is negative, or too high");
}
