#include "common/registry/schema/check.h"

#include "common/base/money.h"
#include "common/base/progress.h"
#include "common/base/text.h"
#include "common/dns/name.h"
#include "common/registry/objects/cluster.h"
#include "common/registry/objects/domain.h"
#include "common/registry/operations/history.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

struct check {
    struct call *call;
    struct check_report *report;
    const struct table *table;
    const char *key; /* of the record that is being checked */
    const struct store_table *index;
    size_t entries_found, entries_stored;
    int64_t last_cluster;

    /* Of the row before, in a table whose rows follow on from each other. */
    char previous[512];
    int64_t previous_number, previous_balance;
};

static PRINTF(2, 3) void fault(struct check *check, const char *format, ...)
{
    struct arena *arena = check->call->arena;
    if (store_error(check->call->store))
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *table = check->index ? check->index->name : check->table->store.name;
    check->report->fault(arena_format(arena, "%s %s: %s", table, check->key,
                                      arena_vformat(arena, format, arguments)));
    va_end(arguments);
    check->report->faults++;
}

static bool exists(struct check *check, const struct store_table *table, const char *key)
{
    return store_get(check->call->store, check->call->arena, table, key);
}

static void need_registrar(struct check *check, const char *id)
{
    if (id && !exists(check, &registrar_table.store, id))
        fault(check, "there is no registrar %s", id);
}

/* Whether this row has another owner than the one before. Its numbers must go 1, 2, 3. */
static bool follow(struct check *check, const char *owner, int64_t number)
{
    bool first = !text_equal(check->previous, owner);
    int64_t expected = first ? 1 : check->previous_number + 1;
    if (number != expected)
        fault(check, "number %" PRId64 " is missing", expected);
    snprintf(check->previous, sizeof check->previous, "%s", owner);
    check->previous_number = number;
    return first;
}

static void check_registrar(struct check *check, const void *record)
{
    if (!exists(check, &account_table.store, ((const struct registrar *)record)->id))
        fault(check, "its account is missing");
}

static void check_account(struct check *check, const void *record)
{
    const struct account *account = record;
    struct call *call = check->call;
    struct store_range range = {
        .prefix = text_join(call->arena, account->registrar, " "), .limit = 1, .backwards = true};
    struct store_rows rows = store_scan(call->store, call->arena, &ledger_table.store, range);
    const struct ledger_entry none = {0};
    const struct ledger_entry *last =
        rows.count ? record_of_row(call, &ledger_table, rows.rows[0]) : &none;
    need_registrar(check, account->registrar);
    if (last && last->number != account->last_entry)
        fault(check, "its last entry is %" PRId64 ", but the ledger's is %" PRId64,
              account->last_entry, last->number);
    if (last && last->balance != account->balance)
        fault(check, "its balance is %s, but the ledger's is %s",
              money_format(call->arena, account->balance),
              money_format(call->arena, last->balance));
}

static void check_ledger_entry(struct check *check, const void *record)
{
    const struct ledger_entry *entry = record;
    if (follow(check, entry->registrar, entry->number)) {
        need_registrar(check, entry->registrar);
        check->previous_balance = 0;
    }
    if (check->previous_balance + entry->amount != entry->balance)
        fault(check, "its balance is %s, but the amounts sum to %s",
              money_format(check->call->arena, entry->balance),
              money_format(check->call->arena, check->previous_balance + entry->amount));
    check->previous_balance = entry->balance;
}

static void check_cluster(struct check *check, const void *record)
{
    const struct cluster *cluster = record;
    bool used = cluster_other_user(check->call, cluster->id, NULL);
    need_registrar(check, cluster->registrar);
    if (used != (cluster->in_use != 0))
        fault(check, used ? "it is in use, but not marked so" : "it is marked in-use, but is not");
    if (cluster->id > check->last_cluster)
        fault(check, "its id is past the counter, %" PRId64, check->last_cluster);
}

static void check_cluster_of(struct check *check, const struct domain *domain)
{
    struct call *call = check->call;
    const char *key = record_key_number(call->arena, domain->cluster);
    const struct cluster *cluster = record_load(call, &cluster_table, key);
    if (call->result != RESULT_OK)
        return;
    if (!cluster || (cluster->deleted && domain_needs_cluster(domain)))
        fault(check, "there is no cluster %" PRId64, domain->cluster);
    else if (!text_equal(cluster->registrar, domain->registrar))
        fault(check, "its cluster %" PRId64 " belongs to %s", cluster->id, cluster->registrar);
}

static void check_domain(struct check *check, const void *record)
{
    const struct domain *domain = record;
    struct call *call = check->call;
    check->report->domains++;
    need_registrar(check, domain->registrar);
    need_registrar(check, domain->transfer_to);
    if (domain->cluster)
        check_cluster_of(check, domain);
    if (domain->expires > domain->paid_until)
        fault(check, "its expire-date is past paid-until");
    if (history_last_number(call, domain->name) != domain->last_change)
        fault(check, "its last-change is not the last in its history");
    if (*check->previous && text_starts(check->key, check->previous))
        fault(check, "it lies below the domain %s", name_from_key(call->arena, check->previous));
    else
        snprintf(check->previous, sizeof check->previous, "%s", check->key);
}

static void check_host(struct check *check, const void *record)
{
    const struct host *host = record;
    const char *parent = host->name;
    while (*parent && !exists(check, &domain_table.store, name_to_key(check->call->arena, parent)))
        parent = name_parent(parent);
    need_registrar(check, host->registrar);
    if (!*parent && !host->registrar)
        fault(check, "its parent domain is not registered");
}

static void check_change(struct check *check, const void *record)
{
    const struct change *change = record;
    follow(check, change->domain, change->number);
}

static void check_message(struct check *check, const void *record)
{
    const struct message *message = record;
    const struct account *account = record_load(check->call, &account_table, message->registrar);
    need_registrar(check, message->registrar);
    if (account && message->number > account->last_message)
        fault(check, "its number is past the account's last-message");
}

static void check_receipt(struct check *check, const void *record)
{
    need_registrar(check, ((const struct receipt *)record)->registrar);
}

static void check_guesses(struct check *check, const void *record)
{
    need_registrar(check, ((const struct guesses *)record)->registrar);
}

static const struct {
    const struct table *table;
    void (*check)(struct check *check, const void *record);
} rules[] = {
    {&registrar_table, check_registrar}, {&account_table, check_account},
    {&ledger_table, check_ledger_entry}, {&cluster_table, check_cluster},
    {&domain_table, check_domain},       {&host_table, check_host},
    {&history_table, check_change},      {&message_table, check_message},
    {&receipt_table, check_receipt},     {&guesses_table, check_guesses},
};

static void check_entries_exist(struct check *check, const void *record)
{
    struct index_entries entries = {0};
    check->table->index(check->call->arena, record, &entries);
    for (size_t i = 0; i < entries.count; i++) {
        if (exists(check, entries.entries[i].index, entries.entries[i].key))
            check->entries_found++;
        else
            fault(check, "its entry \"%s %s\" is missing", entries.entries[i].index->name,
                  entries.entries[i].key);
    }
}

static void visit_record(struct call *call, struct store_row row, void *argument)
{
    struct check *check = argument;
    check->key = row.key;
    check->report->records++;
    progress_count(1);
    const void *record = record_of_row(call, check->table, row);
    if (!record) {
        fault(check, "%s", call_withdraw_refusal(call));
        return;
    }
    if (check->table->index)
        check_entries_exist(check, record);
    for (size_t i = 0; i < COUNT(rules); i++)
        if (rules[i].table == check->table)
            rules[i].check(check, record);
    /* Another record that could not be read is reported in its own turn. */
    call_withdraw_refusal(call);
}

static void count_entry(struct call *call, struct store_row row, void *argument)
{
    (void)call;
    (void)row;
    ((struct check *)argument)->entries_stored++;
    progress_count(1);
}

/* An entry ends with its record's key; a receipt's key starts with the entry's first word too. */
static bool has_owner(struct check *check, const struct table *table, const char *key)
{
    struct call *call = check->call;
    const char *last = strrchr(key, ' '), *own = last ? last + 1 : key;
    if (table == &receipt_table)
        own = text_join(call->arena, arena_copy(call->arena, key, strcspn(key, " ")), " ", own);
    const void *record = record_load(call, table, own);
    struct index_entries entries = {0};
    if (record)
        table->index(call->arena, record, &entries);
    bool unreadable = call->result != RESULT_OK;
    call_withdraw_refusal(call);
    return unreadable || record_has_entry(&entries, &(struct index_entry){check->index, key});
}

static void visit_entry(struct call *call, struct store_row row, void *argument)
{
    (void)call;
    struct check *check = argument;
    check->key = row.key;
    progress_count(1);
    for (const struct table *const *table = all_tables; *table; table++)
        if (text_starts(check->index->name, (*table)->store.name) &&
            !has_owner(check, *table, row.key))
            fault(check, "no %s has this entry", (*table)->store.name);
}

static void visit_indexes(struct check *check, record_visitor *visit)
{
    for (const struct store_table *const *index = all_indexes; *index; index++)
        record_each(check->call, check->index = *index, "", visit, check);
}

void check_registry(struct call *call, struct check_report *report)
{
    struct check check = {.call = call, .report = report};
    check.last_cluster = store_last_number(call->store, call->arena);
    progress_start("checking records");
    for (const struct table *const *table = all_tables; *table; table++) {
        check.table = *table;
        check.previous[0] = '\0';
        record_each(call, &check.table->store, "", visit_record, &check);
    }
    /* Every entry that should be there has been looked up, so any more than those are strays. */
    progress_start("checking indexes");
    visit_indexes(&check, count_entry);
    if (check.entries_stored != check.entries_found)
        visit_indexes(&check, visit_entry);
}
