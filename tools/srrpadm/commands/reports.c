/* The commands that print a report. */
#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/registry/objects/account.h"
#include "common/registry/operations/lookup.h"
#include "common/registry/schema/record.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/report.h"

static void add_registrar(struct call *call, struct store_row row, void *report)
{
    const struct registrar *registrar = record_of_row(call, &registrar_table, row);
    const struct account *account = registrar ? account_find(call, registrar->id) : NULL;
    if (account)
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
    return admin_has_registrar(admin, id) &&
           report_print(&report, ledger_of(&admin->arena, id), add_entry);
}

static const char *join_or_null(struct arena *arena, const struct list *list, const char *separator)
{
    return list->count ? list_join(arena, list, separator) : NULL;
}

/* The row is a domain's, or an index entry that ends with its name. */
static void add_domain(struct call *call, struct store_row row, void *report)
{
    struct arena *arena = call->arena;
    const struct domain_view *domain =
        lookup_own_domain(call, key_last_name(arena, row.key), VIEW_DELEGATION);
    if (!domain)
        return;
    report_add_row(report,
                   REPORT_ROW(domain->name, domain->registrar, status_effective(domain->statuses),
                              date_format(arena, domain->dates.created),
                              date_format(arena, domain->expires),
                              domain->cluster ? text_number(arena, domain->cluster, 1) : NULL,
                              join_or_null(arena, &domain->name_servers, " "),
                              join_or_null(arena, &domain->conditions, "; ")));
}

bool command_domain_list(struct admin *admin)
{
    static const struct column columns[] = {
        {"domain-name", 28, false},  {"registrar-id", 12, false}, {"status", 8, false},
        {"created-date", 12, false}, {"expire-date", 11, false},  {"cluster-id", 10, true},
        {"name-servers", 36, false}, {"conditions", 0, false},    {0}};
    struct report report = {.admin = admin, .columns = columns};
    const char *registrar = admin_option(admin, OPTION_REGISTRAR);
    if (!registrar)
        return report_print(&report, range_whole(&domain_table.store), add_domain);
    return admin_has_registrar(admin, registrar) &&
           report_print(&report, domains_of_registrar(&admin->arena, registrar), add_domain);
}
