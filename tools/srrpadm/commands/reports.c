/* srrpadm registrar list and statement. */
#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/registry/objects/account.h"
#include "common/registry/objects/registrar.h"
#include "common/registry/schema/record.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/report.h"

static void add_registrar(struct call *call, struct store_row row, void *report)
{
    const struct registrar *registrar = record_of_row(call, &registrar_table, row);
    const struct account *account = registrar ? account_find(call, registrar->id) : NULL;
    if (account && !registrar->removed)
        report_add_row(report,
                       REPORT_ROW(registrar->id, registrar->suspended ? "suspended" : "active",
                                  money_format(call->arena, account->balance),
                                  account_format_credit(call->arena, registrar, 0),
                                  registrar->details.name));
}

bool command_registrar_list(struct admin *admin)
{
    static const struct column columns[] = {{"registrar-id", 16, false}, {"status", 9, false},
                                            {"balance", 12, true},       {"credit-limit", 12, true},
                                            {"name", 0, false},          {0}};
    struct report report = {.admin = admin, .columns = columns};
    return report_print(&report, range_whole(&registrar_table.store), add_registrar);
}

static void add_entry(struct call *call, struct store_row row, void *argument)
{
    struct report *report = argument;
    struct arena *arena = call->arena;
    const struct ledger_entry *entry = record_of_row(call, &ledger_table, row);
    if (entry && entry->time >= report->from && date_of(entry->time) <= report->to)
        report_add_row(report, REPORT_ROW(text_number(arena, entry->number, 1),
                                          date_format_time(arena, entry->time),
                                          ledger_kind_words[entry->kind],
                                          money_format(arena, entry->amount),
                                          money_format(arena, entry->balance), entry->domain,
                                          ledger_describe(arena, entry)));
}

static void find_even_if_removed(struct call *call, void *argument)
{
    const struct admin *admin = argument;
    registrar_find_any(call, admin->arguments.items[0]);
}

bool command_registrar_statement(struct admin *admin)
{
    static const struct column columns[] = {{"number", 6, true},   {"time", 20, false},
                                            {"kind", 10, false},   {"amount", 10, true},
                                            {"balance", 12, true}, {"domain-name", 24, false},
                                            {"reason", 0, false},  {0}};
    struct report report = {.admin = admin, .columns = columns};
    if (!report_read_dates(&report))
        return false;
    const char *id = admin->arguments.items[0];
    return admin_call(admin, STORE_READ, find_even_if_removed, admin) &&
           report_print(&report, ledger_of(&admin->arena, id), add_entry);
}
