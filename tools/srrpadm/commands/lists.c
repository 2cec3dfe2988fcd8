/* srrpadm domain list and host list. */
#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/objects/domain.h"
#include "common/registry/objects/host.h"
#include "common/registry/objects/status.h"
#include "common/registry/objects/view.h"
#include "common/registry/schema/record.h"
#include "tools/srrpadm/commands/commands.h"
#include "tools/srrpadm/commands/daily_work.h"
#include "tools/srrpadm/commands/list_filter.h"
#include "tools/srrpadm/shared/report.h"

struct filtered_report {
    struct report report;
    struct list_filter filter;
};

static bool print_list(struct filtered_report *list, struct range range, row_visitor *visit)
{
    if (!admin_each(list->report.admin, range, visit, list))
        return false;
    report_finish(&list->report);
    return true;
}

static const char *join_or_null(struct arena *arena, const struct list *list, const char *separator)
{
    return list->count ? list_join(arena, list, separator) : NULL;
}

/*
 * The row is a domain's, or an entry in the index by registrar. The index by deadline cannot find
 * an expiry, since it has a lapsed or deleted domain under the end of that stage.
 */
static const struct domain *load_if_in_range(struct call *call, const struct list_filter *filter,
                                             struct store_row row, const char *name)
{
    if (filter->expiry.given && !filter->registrar) {
        const struct domain *stored = record_of_row(call, &domain_table, row);
        if (!stored || !date_in_range(filter->expiry, stored->expires))
            return NULL;
    }
    const struct domain *domain = domain_find(call, name);
    return domain && date_in_range(filter->expiry, domain->expires) ? domain : NULL;
}

/* Adds each ban that no condition implies. `registrar-lock` alone stands for all three of its. */
static const char *describe_conditions(struct arena *arena, const struct domain *record,
                                       const struct domain_view *domain)
{
    unsigned bans = (unsigned)record->bans & (BANS_OF_CLIENT | BANS_OF_SERVER);
    if ((bans & BANS_OF_CLIENT_LOCK) == BANS_OF_CLIENT_LOCK)
        bans &= ~(unsigned)BANS_OF_CLIENT_LOCK;
    const char *conditions = join_or_null(arena, &domain->conditions, "; ");
    if (!bans)
        return conditions;
    struct list words = status_words(arena, bans);
    return text_join(arena, conditions, conditions ? "; " : NULL, list_join(arena, &words, "; "));
}

static void add_domain(struct call *call, struct store_row row, void *argument)
{
    struct filtered_report *list = argument;
    struct arena *arena = call->arena;
    const char *name = key_last_name(arena, row.key);
    if (!list_filter_fits_name(call, &list->filter, name))
        return;
    const struct domain *record = load_if_in_range(call, &list->filter, row, name);
    const struct domain_view *domain = record ? view_domain(call, record, VIEW_DELEGATION) : NULL;
    if (!domain || !list_filter_fits_statuses(arena, &list->filter, domain->statuses))
        return;
    report_add_row(&list->report,
                   REPORT_ROW(domain->name, domain->registrar, status_effective(domain->statuses),
                              date_format(arena, domain->dates.created),
                              date_format(arena, domain->expires),
                              domain->cluster ? text_number(arena, domain->cluster, 1) : NULL,
                              join_or_null(arena, &domain->name_servers, " "),
                              describe_conditions(arena, record, domain)));
}

bool command_domain_list(struct admin *admin)
{
    static const struct column columns[] = {
        {"domain-name", 28, false},  {"registrar-id", 12, false}, {"status", 8, false},
        {"created-date", 12, false}, {"expire-date", 11, false},  {"cluster-id", 10, true},
        {"name-servers", 36, false}, {"conditions", 0, false},    {0}};
    struct filtered_report list = {.report = {.admin = admin, .columns = columns}};
    if (!list_filter_read(admin, &list.filter))
        return false;
    const char *registrar = list.filter.registrar, *within = list.filter.within;
    return print_list(&list,
                      registrar ? domains_of_registrar_within(&admin->arena, registrar, within)
                                : domains_within(&admin->arena, within),
                      add_domain);
}

/* The list has the hosts that `host show` knows. */
static void add_host(struct call *call, struct store_row row, void *argument)
{
    struct filtered_report *list = argument;
    struct arena *arena = call->arena;
    const char *name = key_last_name(arena, row.key);
    const struct host *record =
        list_filter_fits_name(call, &list->filter, name) ? host_load_registered(call, name) : NULL;
    if (!record)
        return;
    const struct domain *parent = domain_load_enclosing(call, name);
    if (list->filter.registrar && !text_equal(host_sponsor(record, parent), list->filter.registrar))
        return;
    const struct host_view *host = view_host(call, record, parent, 0);
    struct list statuses = status_words(arena, host->statuses);
    report_add_row(&list->report,
                   REPORT_ROW(host->name, host->registrar, date_format(arena, host->dates.created),
                              list_join(arena, &statuses, " "),
                              join_or_null(arena, &host->addresses, " ")));
}

bool command_host_list(struct admin *admin)
{
    static const struct column columns[] = {
        {"host-name", 28, false}, {"registrar-id", 12, false}, {"created-date", 12, false},
        {"statuses", 12, false},  {"addresses", 0, false},     {0}};
    struct filtered_report list = {.report = {.admin = admin, .columns = columns}};
    return list_filter_read(admin, &list.filter) &&
           print_list(&list, hosts_within(&admin->arena, list.filter.within), add_host);
}
