/* Finds the ledger entries that name a domain, of one registrar or of all, in bounded steps. */
#ifndef OPERATIONS_BILL_SEARCH_H
#define OPERATIONS_BILL_SEARCH_H

#include "common/registry/call/value.h"
#include "common/registry/objects/bill_line.h"

/* What is 0 or NULL matches everything. */
struct bill_filter {
    int64_t registrar_number; /* a registrar finds only its own in any case */
    struct date_range dates, invoice_dates;
    const char *domain, *registrant_ref; /* patterns */
    const char *invoice_id;
    enum choice pending;
    bool not_invoiced;
};

/*
 * Start with only the filter, whose texts must last as long as the search. It can be kept between
 * transactions, and copied.
 */
struct bill_search {
    struct bill_filter filter;
    int64_t registrar_number; /* whose ledger the last step read */
    struct ledger_walk walk;
    bool ledger_ended; /* the last step came to the end of that ledger */
    bool over;
};

/* The next lines, all of one registrar: by the registrars' numbers, and then as they were booked.
 */
struct bill_lines bill_search_step(struct call *call, struct bill_search *search);

#endif
