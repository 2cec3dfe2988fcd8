#include "tools/srrpadm/statistics/metrics.h"

#include "common/base/money.h"
#include "common/base/text.h"
#include "common/registry/objects/account.h"
#include "common/registry/operations/transfer_step.h"
#include "common/registry/schema/counts.h"
#include "common/registry/schema/record.h"
#include "common/store/snapshot.h"
#include "tools/srrpadm/shared/last_success.h"
#include "tools/srrpadm/statistics/output.h"
#include "tools/srrpadm/statistics/zone_place.h"

/* Overdue steps have no running count, so their index is read, but no further than this. */
#define OVERDUE_LIMIT 10000

enum metric {
    METRIC_INFO,
    METRIC_TIMESTAMP,
    METRIC_DOMAINS,
    METRIC_SIGNED_DOMAINS,
    METRIC_DOMAIN_TRANSFERS,
    METRIC_HOSTS,
    METRIC_CONTACTS,
    METRIC_CONTACT_TRANSFERS,
    METRIC_REGISTRARS,
    METRIC_BALANCE,
    METRIC_CREDIT_LIMIT,
    METRIC_POLL_MESSAGES,
    METRIC_OVERDUE,
    METRIC_DELEGATIONS,
    METRIC_SERIAL,
    METRIC_LAST_SUCCESS,
    METRIC_LAST_SUCCESS_AGE,
    METRICS,
};

static const struct {
    const char *name, *help;
} metrics[METRICS] = {
    [METRIC_INFO] = {"srrpd_info", "The version of srrpadm, and the currency of all amounts."},
    [METRIC_TIMESTAMP] = {"srrpd_metrics_timestamp_seconds", "When these metrics were read."},
    [METRIC_DOMAINS] = {"srrpd_domains", "Domains, by zone and stage of the life cycle."},
    [METRIC_SIGNED_DOMAINS] = {"srrpd_signed_domains", "Domains that have a DS record."},
    [METRIC_DOMAIN_TRANSFERS] = {"srrpd_pending_domain_transfers",
                                 "Transfers of domains that wait for an answer."},
    [METRIC_HOSTS] = {"srrpd_hosts", "Name servers."},
    [METRIC_CONTACTS] = {"srrpd_contacts", "Contacts."},
    [METRIC_CONTACT_TRANSFERS] = {"srrpd_pending_contact_transfers",
                                  "Transfers of contacts that wait for an answer."},
    [METRIC_REGISTRARS] = {"srrpd_registrars", "Registrars, by status."},
    [METRIC_BALANCE] = {"srrpd_registrar_balance", "A registrar's balance; negative if it owes."},
    [METRIC_CREDIT_LIMIT] = {"srrpd_registrar_credit_limit",
                             "How far a registrar's balance may go below zero."},
    [METRIC_POLL_MESSAGES] = {"srrpd_registrar_poll_messages",
                              "Messages in a registrar's EPP poll queue."},
    [METRIC_OVERDUE] = {"srrpd_overdue_steps", "Steps that wait for maintain, counted to a limit."},
    [METRIC_DELEGATIONS] = {"srrpd_zone_delegations", "Delegations in the zone as last written."},
    [METRIC_SERIAL] = {"srrpd_zone_serial", "The serial of the zone as last written."},
    [METRIC_LAST_SUCCESS] = {"srrpd_last_success_timestamp_seconds",
                             "When a task last succeeded; 0 if it never has."},
    [METRIC_LAST_SUCCESS_AGE] = {"srrpd_last_success_age_seconds",
                                 "The time since a task last succeeded; +Inf if it never has."},
};

/* The format wants each metric's samples together, so they are gathered apart. */
struct reading {
    struct arena *arena;
    struct buffer samples[METRICS];
    int64_t active_registrars, suspended_registrars;
};

/* Names and values in turn. The values are ids, domain names and words, which need no escapes. */
#define LABELS(...) ((const char *const[]){__VA_ARGS__, NULL})

static void add_sample(struct reading *reading, enum metric metric, const char *const *labels,
                       const char *value)
{
    struct buffer *out = &reading->samples[metric];
    out->arena = reading->arena;
    buffer_add(out, metrics[metric].name);
    for (size_t i = 0; labels && labels[i]; i += 2)
        buffer_join(out, i ? "," : "{", labels[i], "=\"", labels[i + 1], "\"");
    buffer_join(out, labels ? "} " : " ", value, "\n");
}

static void add_number(struct reading *reading, enum metric metric, const char *const *labels,
                       int64_t value)
{
    add_sample(reading, metric, labels, text_number(reading->arena, value, 1));
}

struct place_counts {
    int64_t of[COUNTED_KINDS][STAGE_REDEMPTION + 1];
    bool any_domain;
};

/* What belongs to no zone, such as hosts, is counted in the last place. */
static struct place_counts *sum_counts(struct call *call)
{
    struct place_counts *places =
        arena_allocate(call->arena, zone_place_count(call->config) * sizeof *places);
    struct store_counts counts = store_read_counts(call->store, call->arena);
    struct count_subject subject;
    for (size_t i = 0; i < counts.count; i++) {
        if (!counts_read_name(call->arena, counts.items[i].name, &subject))
            continue;
        struct place_counts *place = &places[zone_place_of(call->config, subject.parent)];
        place->of[subject.kind][subject.stage] += counts.items[i].value;
        place->any_domain |= subject.kind == COUNTED_DOMAINS;
    }
    return places;
}

static void add_domain_counts(struct reading *reading, const char *zone,
                              const struct place_counts *counts)
{
    for (size_t stage = 0; stage <= STAGE_REDEMPTION; stage++)
        add_number(reading, METRIC_DOMAINS, LABELS("zone", zone, "stage", stage_words[stage]),
                   counts->of[COUNTED_DOMAINS][stage]);
    add_number(reading, METRIC_SIGNED_DOMAINS, LABELS("zone", zone),
               counts->of[COUNTED_SIGNED_DOMAINS][0]);
    add_number(reading, METRIC_DOMAIN_TRANSFERS, LABELS("zone", zone),
               counts->of[COUNTED_DOMAIN_TRANSFERS][0]);
}

static void add_counts(struct call *call, struct reading *reading)
{
    const struct config *config = call->config;
    const struct place_counts *places = sum_counts(call), *rest = &places[config->zone_count];
    for (size_t i = 0; i < config->zone_count; i++)
        add_domain_counts(reading, zone_place_name(config, i), &places[i]);
    if (rest->any_domain)
        add_domain_counts(reading, "", rest);
    add_number(reading, METRIC_HOSTS, NULL, rest->of[COUNTED_HOSTS][0]);
    add_number(reading, METRIC_CONTACTS, NULL, rest->of[COUNTED_CONTACTS][0]);
    add_number(reading, METRIC_CONTACT_TRANSFERS, NULL, rest->of[COUNTED_CONTACT_TRANSFERS][0]);
}

static void add_registrar(struct call *call, struct store_row row, void *argument)
{
    struct reading *reading = argument;
    const struct registrar *registrar = record_of_row(call, &registrar_table, row);
    if (!registrar || registrar->removed)
        return;
    const struct account *account = account_find(call, registrar->id);
    const struct poll_queue *queue = poll_queue_load(call, registrar->id);
    if (!account || !queue)
        return;
    if (registrar->suspended)
        reading->suspended_registrars++;
    else
        reading->active_registrars++;
    const char *const *labels = LABELS("registrar", registrar->id);
    add_sample(reading, METRIC_BALANCE, labels, money_format(call->arena, account->balance));
    add_sample(reading, METRIC_CREDIT_LIMIT, labels,
               registrar->unlimited_credit ? "+Inf"
                                           : money_format(call->arena, registrar->credit_limit));
    add_number(reading, METRIC_POLL_MESSAGES, labels, queue->count);
}

static void add_registrars(struct call *call, struct reading *reading)
{
    page_visit_all(call, range_whole(&registrar_table.store), add_registrar, reading);
    add_number(reading, METRIC_REGISTRARS, LABELS("status", "active"), reading->active_registrars);
    add_number(reading, METRIC_REGISTRARS, LABELS("status", "suspended"),
               reading->suspended_registrars);
}

/* Counts the entries whose keys start with a time after `since`, and no later than `until`. */
static int64_t count_entries(struct call *call, const struct index *index, int64_t since,
                             int64_t until)
{
    int64_t count = 0;
    struct page page = {.next = key_of_number(call->arena, since + 1)};
    while (page.next && count < OVERDUE_LIMIT) {
        page = page_read(call, range_whole(&index->store), page.next, PAGE_ROWS);
        for (size_t i = 0; i < page.count && count < OVERDUE_LIMIT; i++, count++)
            if (key_first_number(page.rows[i].key) > until)
                return count;
    }
    return count;
}

/* A domain that was due at the last maintain, and still is, was kept so on purpose. */
static void add_overdue_steps(struct call *call, struct reading *reading)
{
    int64_t maintained = last_success_read(call, REGULAR_MAINTAIN, NULL);
    int64_t cutoff = transfer_step_cutoff(call);
    add_number(reading, METRIC_OVERDUE, LABELS("step", "expiry"),
               count_entries(call, &domains_by_deadline, maintained, call->now));
    add_number(reading, METRIC_OVERDUE, LABELS("step", "domain-transfer"),
               count_entries(call, &domains_by_transfer, 0, cutoff));
    add_number(reading, METRIC_OVERDUE, LABELS("step", "contact-transfer"),
               count_entries(call, &contacts_by_transfer, 0, cutoff));
}

/* The label is not "job", which Prometheus keeps for itself. */
static void add_last_success(struct call *call, struct reading *reading, enum regular_job job,
                             const struct config_zone *zone)
{
    int64_t time = last_success_read(call, job, zone);
    const char *const *labels = LABELS("task", last_success_job_name(job), zone ? "zone" : NULL,
                                       zone ? name_show(zone->name) : NULL);
    add_number(reading, METRIC_LAST_SUCCESS, labels, time);
    if (time == 0)
        add_sample(reading, METRIC_LAST_SUCCESS_AGE, labels, "+Inf");
    else /* another server's clock may be ahead */
        add_number(reading, METRIC_LAST_SUCCESS_AGE, labels,
                   time < call->now ? call->now - time : 0);
}

static void add_zone(struct call *call, struct reading *reading, const struct config_zone *zone)
{
    const char *name = name_show(zone->name);
    const struct zone_state *state = record_load(call, &zone_table, name);
    if (state && state->fingerprint) {
        add_number(reading, METRIC_DELEGATIONS, LABELS("zone", name), state->delegations);
        add_number(reading, METRIC_SERIAL, LABELS("zone", name), state->serial);
    }
    add_last_success(call, reading, REGULAR_ZONE, zone);
    add_last_success(call, reading, REGULAR_DEPOSIT, zone);
}

static void read_all(struct call *call, void *argument)
{
    struct reading *reading = argument;
    const struct config *config = call->config;
    *reading = (struct reading){.arena = reading->arena};
    if (!store_keeps_counts(call->store)) {
        call_refuse(call, RESULT_FAILED, "the store keeps no counts; dump and load make them");
        return;
    }
    add_number(reading, METRIC_INFO, LABELS("version", SRRPD_VERSION, "currency", config->currency),
               1);
    add_number(reading, METRIC_TIMESTAMP, NULL, call->now);
    add_counts(call, reading);
    add_registrars(call, reading);
    add_overdue_steps(call, reading);
    add_last_success(call, reading, REGULAR_MAINTAIN, NULL);
    /* Where other tools make the backups, "never" would keep an alert firing. */
    if (!snapshot_backup_advice(call->store))
        add_last_success(call, reading, REGULAR_BACKUP, NULL);
    for (size_t i = 0; i < config->zone_count; i++)
        add_zone(call, reading, &config->zones[i]);
}

bool command_metrics(struct admin *admin)
{
    struct reading reading = {.arena = &admin->arena};
    struct buffer text = {.arena = &admin->arena};
    if (!admin_call(admin, STORE_READ, read_all, &reading))
        return false;
    for (size_t i = 0; i < METRICS; i++)
        if (reading.samples[i].length > 0)
            buffer_join(&text, "# HELP ", metrics[i].name, " ", metrics[i].help, "\n# TYPE ",
                        metrics[i].name, " gauge\n", reading.samples[i].data);
    return output_write(admin, &text, 0644);
}
