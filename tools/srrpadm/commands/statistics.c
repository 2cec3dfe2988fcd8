#include "tools/srrpadm/commands/statistics.h"

#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/registry/operations/lookup.h"
#include "tools/srrpadm/shared/report.h"
#include "tools/srrpadm/statistics/zone_place.h"

enum count {
    COUNT_DOMAINS,
    COUNT_ACTIVE,
    COUNT_LAPSED,
    COUNT_IN_REDEMPTION,
    COUNT_LOCKED,
    COUNT_SIGNED,
    COUNTS,
};

static const struct column columns[] = {
    {"registrar-id", 16, false}, {"zone", 16, false}, {"domains", 8, true},
    {"active", 8, true},         {"lapsed", 8, true}, {"in-redemption", 13, true},
    {"locked", 8, true},         {"signed", 8, true}, {0}};

struct zone_counts {
    int64_t of[COUNTS];
};

/* `argument` has counts for each zone's place. */
static void count_domain(struct call *call, struct store_row row, void *argument)
{
    const struct domain_view *domain =
        lookup_own_domain(call, key_last_name(call->arena, row.key), 0);
    if (!domain)
        return;
    struct zone_counts *all = argument;
    int64_t *counts = all[zone_place_of(call->config, domain->name)].of;
    counts[COUNT_DOMAINS]++;
    counts[COUNT_ACTIVE] += !(domain->statuses & STATUSES_UNPUBLISHED);
    counts[COUNT_LAPSED] += !!(domain->statuses & STATUS_LAPSED);
    counts[COUNT_IN_REDEMPTION] += !!(domain->statuses & STATUS_REDEMPTION_PERIOD);
    counts[COUNT_LOCKED] += !!(domain->statuses & STATUSES_OF_LOCKS);
    counts[COUNT_SIGNED] += domain->ds.count > 0;
    progress_count(1);
}

static void add_registrar(struct call *call, struct store_row row, void *report)
{
    const struct config *config = call->config;
    struct zone_counts *all = arena_allocate(call->arena, zone_place_count(config) * sizeof *all);
    page_visit_all(call, domains_of_registrar(call->arena, row.key), count_domain, all);
    for (size_t i = 0; i < zone_place_count(config); i++) {
        const char *values[2 + COUNTS] = {row.key, zone_place_name(config, i)};
        for (size_t count = 0; count < COUNTS; count++)
            values[2 + count] = text_number(call->arena, all[i].of[count], 1);
        if (all[i].of[COUNT_DOMAINS])
            report_add_row(report, values);
    }
}

static void add_all(struct call *call, void *report)
{
    page_visit_all(call, range_whole(&registrar_table.store), add_registrar, report);
}

bool statistics_print(struct admin *admin)
{
    struct report report = {.admin = admin, .columns = columns};
    struct store *snapshot = admin_snapshot(admin, false);
    progress_start("counting domains");
    bool done = snapshot && admin_call_on(admin, snapshot, STORE_READ, add_all, &report);
    store_close(snapshot);
    if (done)
        report_finish(&report);
    return done;
}
