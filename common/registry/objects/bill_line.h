/* The view of a ledger entry that names a domain: what it was for, and its invoice. */
#ifndef OBJECTS_BILL_LINE_H
#define OBJECTS_BILL_LINE_H

#include "common/registry/objects/ledger_walk.h"

enum bill_type {
    BILL_REGISTRATION,
    BILL_RENEWAL,
    BILL_RESTORE,
    BILL_CREDIT, /* a refund, or an adjustment in the registrar's favour */
    BILL_DEBIT,  /* any other adjustment, or a charge of format 1 whose purpose is not known */
};

struct bill_line {
    const char *registrar;
    int64_t registrar_number, entry_number;
    enum bill_type type;
    bool pending; /* it, or the charge that it refunds, is in its grace period */
    const char *domain, *registrant_ref;
    /* Both are negative for a credit. A part of a month counts as a month, and a fee has none. */
    int64_t amount, months;
    int64_t date, period_start, period_end;
    const char *invoice_id; /* or NULL */
    int64_t invoice_date;   /* or 0 */
};

struct bill_lines {
    struct bill_line *items;
    size_t count;
};

struct bill_line bill_line_of(const struct call *call, struct marked_entry item,
                              int64_t registrar_number);

void bill_lines_add(struct arena *arena, struct bill_lines *lines, struct bill_line line);

#endif
