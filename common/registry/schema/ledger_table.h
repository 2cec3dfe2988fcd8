/* The record of an entry in a registrar's ledger. A ledger only grows. */
#ifndef SCHEMA_LEDGER_TABLE_H
#define SCHEMA_LEDGER_TABLE_H

#include "common/registry/schema/table.h"

enum ledger_kind {
    LEDGER_CHARGE,
    LEDGER_REFUND,
    LEDGER_PAYMENT,
    LEDGER_CORRECTION,
};
extern const char *const ledger_kind_words[];

/* What a charge or a refund is for. */
enum ledger_item {
    ITEM_NONE,
    ITEM_REGISTRATION,
    ITEM_RENEWAL,
    ITEM_AUTO_RENEWAL,
    ITEM_RENEWAL_ON_RESTORE,
    ITEM_RESTORE, /* the fee, which buys no time */
    LEDGER_ITEMS,
};

struct ledger_entry {
    struct record record;
    const char *registrar;
    int64_t number, time, kind, amount, balance;
    const char *domain;
    int64_t item;
    int64_t from, to;    /* the time that was bought or given back */
    int64_t grace_ends;  /* until when a deletion refunds this charge; or 0 */
    int64_t by_transfer; /* a transfer moved the charge from one registrar to the other */
    const char *reason;  /* the operator's, for a payment or a correction */
};

extern const struct table ledger_table;

/* A registrar's entries, oldest first. Every key ends with the entry's number. */
struct range ledger_of(struct arena *arena, const char *registrar);

/* The entry's reason as a statement prints it, such as "renewal from 2030-01-15 to 2031-01-15". */
const char *ledger_describe(struct arena *arena, const struct ledger_entry *entry);

#endif
