#include "common/registry/schema/receipt_table.h"

#include "common/registry/schema/fields.h"

static bool is_request_id(struct arena *arena, const char *text)
{
    (void)arena;
    return !wire_check_request_id(text);
}

#define RECORD receipt
static const struct field fields[] = {
    {REGISTRAR(registrar)},
    {"request-id", AT(TEXT, id), REQUIRED, .valid = is_request_id},
    {"time", AT(TIME, time), REQUIRED},
    {"fingerprint", AT(TEXT, fingerprint), REQUIRED},
    {"key-id", AT(TEXT, key_id)},
    {"secret-fingerprint", AT(TEXT, secret_fingerprint)},
    {"reply", AT(LIST, reply), REQUIRED},
    {0},
};

const char *receipt_key(struct arena *arena, const char *registrar, const char *id)
{
    return key_join(arena, registrar, id);
}

static const char *key_of_receipt(struct arena *arena, const void *record)
{
    const struct receipt *receipt = record;
    return receipt_key(arena, receipt->registrar, receipt->id);
}

static void index_receipt(const void *record, struct index_entries *entries)
{
    const struct receipt *receipt = record;
    struct arena *arena = entries->arena;
    table_add_entry(
        entries, &receipts_by_time,
        key_join(arena, receipt->registrar, key_of_number(arena, receipt->time), receipt->id));
}

const struct table receipt_table = {
    {"receipt", STORE_JOURNAL}, sizeof(struct receipt), fields, key_of_receipt, index_receipt};
const struct index receipts_by_time = {{"receipt-by-time", STORE_JOURNAL}, &receipt_table, 1, 1};

struct range receipts_of(struct arena *arena, const char *registrar)
{
    return range_under(arena, &receipts_by_time.store, registrar);
}

int64_t receipt_time_of_entry(struct arena *arena, const char *entry)
{
    return key_first_number(key_without(arena, entry, 0, 1));
}
