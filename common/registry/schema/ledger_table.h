/* The record of an entry in a registrar's ledger. A ledger only grows. */
#ifndef SCHEMA_LEDGER_TABLE_H
#define SCHEMA_LEDGER_TABLE_H

#include "common/registry/schema/registrar_table.h"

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
    ITEM_TRANSFER,   /* the period that a transfer adds */
    ITEM_RESTORE,    /* the fee, which buys no time */
    ITEM_ADJUSTMENT, /* a correction that names a domain and a period */
    LEDGER_ITEMS,
};
extern const char *const ledger_item_words[];

struct ledger_entry {
    struct record record;
    const char *registrar;
    int64_t number, time, kind, amount, balance;
    const char *domain;
    int64_t item;
    int64_t from, to;    /* the time that was bought or given back */
    int64_t grace_ends;  /* until when a deletion refunds this charge, or could have; or 0 */
    int64_t by_transfer; /* a transfer moved the charge from one registrar to the other */
    const char *reason;  /* the operator's, for a payment or a correction */
    const char *registrant_ref;

    /* Only an adjustment has these. */
    int64_t months, dated, period_start, period_end;
    const char *agent, *action_id;

    /* The latest time of an entry before it, if that is past its own: a clock has been set back. */
    int64_t latest_time;
};

extern const struct table ledger_table;

/* The entries whose ledger_date is not their ledger_order_time, with the ledger's own keys. */
extern const struct index ledger_out_of_order;

const char *ledger_key(struct arena *arena, const char *registrar, int64_t number);

/* The time at which an entry counts: when it was booked, or the date given to an adjustment. */
int64_t ledger_date(const struct ledger_entry *entry);

/* A time that never falls from one entry to the next, by which a ledger can be bisected. */
int64_t ledger_order_time(const struct ledger_entry *entry);

/* Keeps that promise for an entry that follows all of the account's others. */
void ledger_put_in_order(struct ledger_entry *entry, struct account *account);

/* Does so for each entry of format 1 in turn, and saves both records. */
void ledger_upgrade_order(struct call *call, struct ledger_entry *entry);

/* A registrar's entries, oldest first. Every key ends with the entry's number. */
struct range ledger_of(struct arena *arena, const char *registrar);

/* The entry's reason as a statement prints it, such as "renewal from 2030-01-15 to 2031-01-15". */
const char *ledger_describe(struct arena *arena, const struct ledger_entry *entry);

#endif
