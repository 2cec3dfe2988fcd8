/* Puts ledger entries on an invoice. */
#ifndef OPERATIONS_INVOICE_H
#define OPERATIONS_INVOICE_H

#include "common/registry/operations/bill_search.h"

/* The most entries that one run marks, since it does so in one transaction. */
#define INVOICE_LINE_LIMIT 1000

/* Start with `id`, `date` and the search's filter. It can be kept between transactions, and copied.
 */
struct invoice_run {
    const char *id;
    int64_t date; /* or 0 */
    struct bill_search search;

    struct invoice_choice *chosen;
    size_t count;
    bool more; /* the limit has left entries for another run */
    bool over;
};

/*
 * Looks for entries that are on no invoice. Only the step that sets `over` writes: it marks those
 * that are still on none, and returns them. `lasting` must last as long as the run.
 */
struct bill_lines invoice_step(struct call *call, struct invoice_run *run, struct arena *lasting);

#endif
