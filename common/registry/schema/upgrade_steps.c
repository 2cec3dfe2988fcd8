#include "common/registry/schema/upgrade_steps.h"

#include "common/base/date.h"
#include "common/base/escape.h"
#include "common/base/text.h"
#include "common/registry/call/actor.h"
#include "common/registry/schema/counts.h"
#include "common/registry/schema/event_text.h"
#include "common/registry/schema/format1.h"
#include "common/registry/schema/page.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"
#include "common/registry/schema/tables.h"

#include <string.h>

#define DATE_LENGTH (sizeof "YYYY-MM-DD" - 1)

/* Removes an attribute that format 2 does not have from the record. Returns its value, or NULL. */
static const char *take_attribute(struct record *record, const char *name)
{
    struct wire_message *unknown = &record->unknown;
    const char *value = wire_get(unknown, name);
    size_t kept = 0;
    for (size_t i = 0; i < unknown->count; i++)
        if (!text_equal(unknown->pairs[i].name, name))
            unknown->pairs[kept++] = unknown->pairs[i];
    unknown->count = kept;
    return value;
}

struct renewal_search {
    struct arena *arena;
    struct list details; /* of the automatic renewals, each as "to DATE" */
};

static void note_if_automatic(struct call *call, struct store_row row, void *argument)
{
    struct renewal_search *search = argument;
    struct record_fault fault;
    const struct history_line *line =
        record_decode(call->arena, &format1_history_table, row.value, &fault);
    struct event event = {.type = OBJECT_DOMAIN};
    if (line)
        event_read_description(call->arena, &event, line->change);
    if (event.operation == EVENT_AUTO_RENEW && event.detail)
        list_add(search->arena, &search->details, arena_string(search->arena, event.detail));
}

/* In format 1, only the history tells which of the refundable renewals were automatic. */
static void mark_automatic_renewals(struct call *call, struct domain *domain)
{
    struct arena *arena = call->arena;
    struct renewal_search search = {.arena = arena};
    struct list dates = {0};
    struct refundable charge;
    for (size_t i = 0; i < domain->refundable.count; i++)
        if (refundable_parse(arena, domain->refundable.items[i], &charge) && !charge.registration)
            list_add(arena, &dates, date_format(arena, charge.to));
    if (dates.count > 0)
        page_visit_all(call, format1_history_of(arena, domain->name), note_if_automatic, &search);
    for (size_t i = 0; i < dates.count; i++)
        if (list_has(&search.details, text_join(arena, "to ", dates.items[i])))
            list_add_new(arena, &domain->auto_renewed_to, dates.items[i]);
}

static void put_entry(struct call *call, struct range range, const struct domain *domain)
{
    store_put(call->store, call->arena, range.table,
              range_key_of_name(call->arena, range, domain->name), "");
}

/* Format 1 has neither of these indexes, so record_save finds no difference to write. */
static void add_new_entries(struct call *call, const struct domain *domain)
{
    if (!domain->cluster)
        return;
    if (domain->stage == STAGE_REDEMPTION)
        put_entry(call, domains_of_cluster_in_redemption(call->arena, domain->cluster), domain);
    if (domain->registry_lock || domain->registry_hold)
        put_entry(call, domains_of_cluster_locked_by_operator(call->arena, domain->cluster),
                  domain);
}

static void convert_domain(struct call *call, struct store_row row, int64_t *serial)
{
    struct domain *domain = record_of_row(call, &domain_table, row);
    if (!domain)
        return;
    counts_update(call, &domain_table, NULL, domain);
    take_attribute(&domain->record, "first-change");
    take_attribute(&domain->record, "last-change");
    take_attribute(&domain->record, "redemption-began"); /* only version 1.1.0 wrote it */
    if (text_equal(take_attribute(&domain->record, "registrar-lock"), "yes"))
        domain->bans |= BANS_OF_CLIENT_LOCK;
    mark_automatic_renewals(call, domain);
    domain->roid = roid_make(call->arena, OBJECT_DOMAIN, ++*serial);
    record_save(call, &domain_table, domain);
    add_new_entries(call, domain);
}

/* Format 2 has no history table. So a damaged line becomes an event too, with the line as text. */
static void convert_history_line(struct call *call, struct store_row row, int64_t *serial)
{
    struct arena *arena = call->arena;
    const struct history_line *line = record_of_row(call, &format1_history_table, row);
    struct event event = {.type = OBJECT_DOMAIN,
                          .name = key_first_name(arena, row.key),
                          .number = ++*serial,
                          .actor = ACTOR_LIFE_CYCLE};
    if (line) {
        event.time = line->time;
        event.reason = line->reason;
    }
    if (line && event_read_actor(arena, &event, line->by))
        event_read_description(arena, &event, line->change);
    else if (*row.value)
        event.detail = escape_controls(arena, row.value);
    record_save(call, &event_table, &event);
    store_delete(call->store, arena, &format1_history_table.store, row.key);
}

/*
 * Format 1 has no history of hosts and registrars, so each gets the one event that is known of it.
 */
static void add_creation(struct call *call, struct event event, struct record *record,
                         int64_t *serial)
{
    event.operation = EVENT_CREATE;
    event.number = record->last_event = ++*serial;
    record_save(call, &event_table, &event);
}

static void save_host(struct call *call, struct host *host, int64_t *serial)
{
    struct event event = {
        .type = OBJECT_HOST, .name = host->name, .time = host->created, .actor = ACTOR_OPERATOR};
    if (!text_equal(host->created_by, actor_words[ACTOR_OPERATOR]))
        event_read_actor(call->arena, &event,
                         text_join(call->arena, "registrar ", host->created_by));
    add_creation(call, event, &host->record, serial);
    host->roid = roid_make(call->arena, OBJECT_HOST, *serial);
    record_save(call, &host_table, host);
}

static void convert_host(struct call *call, struct store_row row, int64_t *serial)
{
    struct host *host = record_of_row(call, &host_table, row);
    if (!host)
        return;
    counts_update(call, &host_table, NULL, host);
    save_host(call, host, serial);
}

/*
 * The row is an entry of clusters_by_host. The new host dates from one of the domains that use it.
 */
static void add_missing_host(struct call *call, struct store_row row, int64_t *serial)
{
    struct arena *arena = call->arena;
    const char *name = key_first_name(arena, row.key);
    if (record_exists(call, &host_table.store, host_key(arena, name)))
        return;
    const struct cluster *cluster =
        record_load(call, &cluster_table, record_key_of_entry(arena, &clusters_by_host, row.key));
    if (!cluster)
        return;
    const char *user = page_first_key(call, domains_of_cluster(arena, cluster->id));
    const struct domain *domain =
        user ? record_load(call, &domain_table,
                           record_key_of_entry(arena, &domains_by_cluster, user))
             : NULL;
    struct host host = {.name = name,
                        .registrar = cluster->registrar,
                        .created = domain ? domain->created : 0,
                        .created_by = cluster->registrar,
                        .automatic = true};
    save_host(call, &host, serial);
}

static bool read_date_after(struct arena *arena, const char *text, const char *word, int64_t *date)
{
    const char *found = strstr(text, word);
    if (!found)
        return false;
    found += strlen(word);
    return date_parse(arena_copy(arena, found, strnlen(found, DATE_LENGTH)), date) == DATE_VALID;
}

/*
 * Format 1 described a charge in words, and format 2 stores its item and dates. An entry is
 * converted only if its fields give the same words back; any other keeps its words.
 */
static void convert_ledger_entry(struct call *call, struct store_row row, int64_t *serial)
{
    (void)serial;
    struct ledger_entry *entry = record_of_row(call, &ledger_table, row);
    if (entry)
        ledger_upgrade_order(call, entry);
    if (!entry || !entry->reason || (entry->kind != LEDGER_CHARGE && entry->kind != LEDGER_REFUND))
        return;
    const char *reason = entry->reason;
    entry->reason = NULL;
    if (read_date_after(call->arena, reason, " from ", &entry->from))
        read_date_after(call->arena, reason, " to ", &entry->to);
    entry->by_transfer = strstr(reason, "transfer") != NULL;
    for (entry->item = ITEM_NONE; entry->item < LEDGER_ITEMS; entry->item++) {
        if (text_equal(ledger_describe(call->arena, entry), reason)) {
            record_save(call, &ledger_table, entry);
            return;
        }
    }
}

/* A registrar's own steps of a transfer are in its list, but are no news to it. */
static void queue_message(struct call *call, struct store_row row, int64_t *serial)
{
    (void)serial;
    const struct message *message = record_of_row(call, &message_table, row);
    if (!message || !message->text)
        return;
    const char *author = strstr(message->text, " by ");
    if (!text_equal(author, text_join(call->arena, " by registrar ", message->registrar)))
        poll_queue_append(call, *message);
}

/* A step of its own, so that no other registrar is given such a number first. */
static void number_by_id(struct call *call, struct store_row row, int64_t *serial)
{
    (void)serial;
    struct record_fault fault;
    struct registrar *registrar = record_decode(call->arena, &registrar_table, row.value, &fault);
    if (!registrar)
        return;
    registrar->details.number = registrar_number_of_id(call, registrar->id);
    record_save(call, &registrar_table, registrar);
}

static void convert_registrar(struct call *call, struct store_row row, int64_t *serial)
{
    struct registrar *registrar = record_of_row(call, &registrar_table, row);
    if (!registrar)
        return;
    if (!registrar->details.number)
        registrar->details.number = registrar_free_number(call);
    struct event event = {.type = OBJECT_REGISTRAR,
                          .name = registrar->id,
                          .time = registrar->created,
                          .actor = ACTOR_OPERATOR};
    add_creation(call, event, &registrar->record, serial);
    record_save(call, &registrar_table, registrar);
    /* Format 1 has no index of names, and record_save writes only the entries that have changed. */
    struct index_entries entries = record_entries(call->arena, &registrar_table, registrar);
    for (size_t i = 0; i < entries.count; i++)
        store_put(call->store, call->arena, &entries.items[i].index->store, entries.items[i].key,
                  "");
}

/*
 * Domains come first. They still need the history, and the numbers in their repository ids have no
 * events, so they must lie below the last event or they would be given out again.
 */
const struct upgrade_step upgrade_steps[] = {
    {"domains", "upgrading domains", &domain_table.store, convert_domain},
    {"history", "making events of the history", &format1_history_table.store, convert_history_line},
    {"hosts", "upgrading hosts", &host_table.store, convert_host},
    {"delegations", "adding the hosts that delegations use", &clusters_by_host.store,
     add_missing_host},
    {"ledger", "upgrading the ledger", &ledger_table.store, convert_ledger_entry},
    {"messages", "filling the poll queues", &message_table.store, queue_message},
    {"numbers", "numbering registrars", &registrar_table.store, number_by_id},
    {"registrars", "upgrading registrars", &registrar_table.store, convert_registrar},
    {0},
};
