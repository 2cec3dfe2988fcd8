#include "common/registry/schema/ledger_table.h"

#include "common/base/date.h"
#include "common/base/text.h"
#include "common/registry/schema/fields.h"

const char *const ledger_kind_words[] = {"charge", "refund", "payment", "correction", NULL};
static const char *const item_words[] = {
    "none", "registration", "renewal", "automatic renewal", "renewal on restore", "restore", NULL};

#define RECORD ledger_entry
static const struct field fields[] = {
    {REGISTRAR(registrar)},
    {"number", AT(NUMBER, number), REQUIRED},
    {"time", AT(TIME, time), REQUIRED},
    {"kind", AT(CHOICE, kind), REQUIRED, .choices = ledger_kind_words},
    {"amount", AT(MONEY, amount), REQUIRED},
    {"balance", AT(MONEY, balance), REQUIRED},
    {"domain-name", AT(TEXT, domain), .valid = field_is_name},
    {"item", AT(CHOICE, item), .choices = item_words},
    {"from", AT(DATE, from)},
    {"to", AT(DATE, to)},
    {"grace-ends", AT(TIME, grace_ends)},
    {"by-transfer", FLAG(by_transfer)},
    {"reason", AT(TEXT, reason)},
    {0},
};

static const char *key_of_entry(struct arena *arena, const void *record)
{
    const struct ledger_entry *entry = record;
    return key_join(arena, entry->registrar, key_of_number(arena, entry->number));
}

const struct table ledger_table = {
    {"ledger", STORE_JOURNAL}, sizeof(struct ledger_entry), fields, key_of_entry, NULL};

struct range ledger_of(struct arena *arena, const char *registrar)
{
    return range_under(arena, &ledger_table.store, registrar);
}

const char *ledger_describe(struct arena *arena, const struct ledger_entry *entry)
{
    const char *item = item_words[entry->item];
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
