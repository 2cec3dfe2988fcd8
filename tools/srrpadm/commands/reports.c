/* The commands that print a sheet. */
#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/domain.h"
#include "common/registry/operations/billing.h"
#include "common/registry/operations/history.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/shared/report.h"

#include <string.h>

#define ROW(...) ((const char *const[]){__VA_ARGS__})

static void add_registrar(struct call *call, struct store_row row, void *sheet)
{
    const struct registrar *registrar = record_of_row(call, &registrar_table, row);
    const struct account *account = registrar ? billing_account(call, registrar->id) : NULL;
    if (account)
        sheet_add_row(sheet,
                      ROW(registrar->id, registrar->suspended ? "suspended" : "active",
                          money_format(call->arena, account->balance),
                          billing_format_credit(call->arena, registrar, 0), registrar->name));
}

bool command_registrar_list(struct admin *admin)
{
    static const struct column columns[] = {{"registrar-id", 16, false}, {"status", 9, false},
                                            {"balance", 12, true},       {"credit-limit", 12, true},
                                            {"name", 0, false},          {0}};
    struct sheet sheet = {.admin = admin, .columns = columns};
    return sheet_print(&sheet, &registrar_table.store, "", add_registrar);
}

static void add_entry(struct call *call, struct store_row row, void *argument)
{
    struct sheet *sheet = argument;
    struct arena *arena = call->arena;
    const struct ledger_entry *entry = record_of_row(call, &ledger_table, row);
    if (entry && entry->time >= sheet->from && date_of(entry->time) <= sheet->to)
        sheet_add_row(
            sheet, ROW(text_number(arena, entry->number, 1), date_format_time(arena, entry->time),
                       ledger_kind_words[entry->kind], money_format(arena, entry->amount),
                       money_format(arena, entry->balance), entry->domain, entry->reason));
}

static bool read_date(const struct admin *admin, enum option option, int64_t *date)
{
    const char *text = admin_option(admin, option);
    return !text || date_parse(text, date) == DATE_VALID ||
           admin_fail("\"%s\" is not a date; write YYYY-MM-DD", text);
}

bool command_registrar_statement(struct admin *admin)
{
    static const struct column columns[] = {{"number", 6, true},   {"time", 20, false},
                                            {"kind", 10, false},   {"amount", 10, true},
                                            {"balance", 12, true}, {"domain-name", 24, false},
                                            {"reason", 0, false},  {0}};
    struct sheet sheet = {.admin = admin, .columns = columns, .to = DATE_LAST};
    if (!read_date(admin, OPTION_FROM, &sheet.from) || !read_date(admin, OPTION_TO, &sheet.to))
        return false;
    const char *prefix = admin_registrar_prefix(admin, admin->arguments.items[0]);
    return prefix && sheet_print(&sheet, &ledger_table.store, prefix, add_entry);
}

/* The row is a domain's, or an index entry that ends with its key. */
static void add_domain(struct call *call, struct store_row row, void *sheet)
{
    struct arena *arena = call->arena;
    const char *space = strrchr(row.key, ' ');
    const struct domain *domain =
        domain_find(call, name_from_key(arena, space ? space + 1 : row.key));
    if (!domain)
        return;
    struct list servers = cluster_names_of(call, domain),
                conditions = domain_conditions(arena, domain);
    sheet_add_row(sheet,
                  ROW(domain->name, domain->registrar, domain_effective_status(domain),
                      date_format(arena, domain->created), date_format(arena, domain->expires),
                      domain->cluster ? text_number(arena, domain->cluster, 1) : NULL,
                      servers.count ? list_join(arena, &servers, " ") : NULL,
                      conditions.count ? list_join(arena, &conditions, "; ") : NULL));
}

bool command_domain_list(struct admin *admin)
{
    static const struct column columns[] = {
        {"domain-name", 28, false},  {"registrar-id", 12, false}, {"status", 8, false},
        {"created-date", 12, false}, {"expire-date", 11, false},  {"cluster-id", 10, true},
        {"name-servers", 36, false}, {"conditions", 0, false},    {0}};
    struct sheet sheet = {.admin = admin, .columns = columns};
    const char *registrar = admin_option(admin, OPTION_REGISTRAR);
    const char *prefix = registrar ? admin_registrar_prefix(admin, registrar) : "";
    return prefix && sheet_print(&sheet, registrar ? &domains_by_registrar : &domain_table.store,
                                 prefix, add_domain);
}

static void add_change(struct call *call, struct store_row row, void *sheet)
{
    const struct change *change = record_of_row(call, &history_table, row);
    if (change)
        sheet_add_row(sheet, ROW(text_number(call->arena, change->number, 1),
                                 date_format_time(call->arena, change->time), change->by,
                                 change->what, change->note));
}

static void find_history(struct call *call, void *argument)
{
    const char *name = admin_name(call, argument);
    if (name && history_last_number(call, name) == 0)
        call_refuse(call, RESULT_NO_DOMAIN, "%s has never been registered", name);
}

bool command_domain_history(struct admin *admin)
{
    static const struct column columns[] = {{"number", 6, true},  {"time", 20, false},
                                            {"by", 20, false},    {"change", 40, false},
                                            {"reason", 0, false}, {0}};
    struct sheet sheet = {.admin = admin, .columns = columns};
    return admin_call(admin, STORE_READ, find_history, admin) &&
           sheet_print(&sheet, &history_table.store,
                       history_prefix(&admin->arena, admin_name(&admin->call, admin)), add_change);
}
