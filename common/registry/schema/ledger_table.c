#include "common/registry/schema/ledger_table.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/schema/fields.h"
#include "common/registry/schema/record.h"
#include "common/registry/schema/record_text.h"

const char *const ledger_kind_words[] = {"charge", "refund", "payment", "correction", NULL};
const char *const ledger_item_words[] = {"none",
                                         "registration",
                                         "renewal",
                                         "automatic renewal",
                                         "renewal on restore",
                                         "renewal on transfer",
                                         "restore",
                                         "adjustment",
                                         NULL};

#define RECORD ledger_entry
static const struct field fields[] = {
    {REGISTRAR(registrar)},
    {"number", AT(NUMBER, number), REQUIRED},
    {"time", AT(TIME, time), REQUIRED},
    {"kind", AT(CHOICE, kind), REQUIRED, .choices = ledger_kind_words},
    {"amount", AT(MONEY, amount), REQUIRED},
    {"balance", AT(MONEY, balance), REQUIRED},
    {"domain-name", AT(TEXT, domain), .valid = field_is_name},
    {"item", AT(CHOICE, item), .choices = ledger_item_words},
    {"from", AT(DATE, from)},
    {"to", AT(DATE, to)},
    {"grace-ends", AT(TIME, grace_ends)},
    {"by-transfer", FLAG(by_transfer)},
    {"reason", AT(TEXT, reason)},
    {"registrant-ref", AT(TEXT, registrant_ref)},
    {"months", AT(NUMBER, months)},
    {"dated", AT(TIME, dated)},
    {"period-start", AT(TIME, period_start)},
    {"period-end", AT(TIME, period_end)},
    {"agent-id", AT(TEXT, agent), .valid = field_is_registrar_id},
    {"action-id", AT(TEXT, action_id)},
    {"latest-time", AT(TIME, latest_time)},
    {0},
};

const char *ledger_key(struct arena *arena, const char *registrar, int64_t number)
{
    return key_join(arena, registrar, key_of_number(arena, number));
}

static const char *key_of_entry(struct arena *arena, const void *record)
{
    const struct ledger_entry *entry = record;
    return ledger_key(arena, entry->registrar, entry->number);
}

static void index_entry(const void *record, struct index_entries *entries)
{
    if (ledger_date(record) != ledger_order_time(record))
        table_add_entry(entries, &ledger_out_of_order, key_of_entry(entries->arena, record));
}

const struct table ledger_table = {
    {"ledger", STORE_JOURNAL}, sizeof(struct ledger_entry), fields, key_of_entry, index_entry};
const struct index ledger_out_of_order = {
    {"ledger-out-of-order", STORE_JOURNAL}, &ledger_table, 0, 0};

int64_t ledger_date(const struct ledger_entry *entry)
{
    return entry->dated ? entry->dated : entry->time;
}

int64_t ledger_order_time(const struct ledger_entry *entry)
{
    return entry->latest_time ? entry->latest_time : entry->time;
}

void ledger_put_in_order(struct ledger_entry *entry, struct account *account)
{
    if (entry->time < account->latest_time)
        entry->latest_time = account->latest_time;
    else
        account->latest_time = entry->time;
}

/* An account that cannot be read is reported by check, and not once for each of its entries. */
void ledger_upgrade_order(struct call *call, struct ledger_entry *entry)
{
    struct record_fault fault;
    const char *text = store_get(call->store, call->arena, &account_table.store, entry->registrar);
    struct account *account =
        text ? record_decode(call->arena, &account_table, text, &fault) : NULL;
    if (!account)
        return;
    ledger_put_in_order(entry, account);
    record_save(call, &account_table, account);
    record_save(call, &ledger_table, entry);
}

struct range ledger_of(struct arena *arena, const char *registrar)
{
    return range_under(arena, &ledger_table.store, registrar);
}

static const char *describe_adjustment(struct arena *arena, const struct ledger_entry *entry)
{
    return text_join(
        arena, entry->amount < 0 ? "debit of " : "credit of ", text_number(arena, entry->months, 1),
        entry->months == 1 ? " month" : " months", " from ",
        date_format(arena, entry->period_start), " to ", date_format(arena, entry->period_end),
        ", dated ", date_format(arena, ledger_date(entry)), entry->reason ? ": " : NULL,
        entry->reason);
}

const char *ledger_describe(struct arena *arena, const struct ledger_entry *entry)
{
    const char *item = ledger_item_words[entry->item];
    if (entry->item == ITEM_ADJUSTMENT)
        return describe_adjustment(arena, entry);
    if (entry->reason)
        return entry->reason;
    if (entry->kind == LEDGER_PAYMENT || entry->kind == LEDGER_CORRECTION)
        return ledger_kind_words[entry->kind];
    if (entry->item == ITEM_RESTORE)
        return item;
    const char *period = text_join(arena, " from ", date_format(arena, entry->from), " to ",
                                   date_format(arena, entry->to));
    if (entry->kind == LEDGER_REFUND && entry->by_transfer)
        return text_join(arena, "transferred away in the grace period of the ", item, period);
    if (entry->kind == LEDGER_REFUND)
        return text_join(arena, "deleted in the grace period of the time", period);
    return text_join(arena, item, period, entry->by_transfer ? ", taken over in a transfer" : "");
}
