/*
 * The record that puts a ledger entry on an invoice. It has the entry's own key, so no entry can be
 * on two.
 */
#ifndef SCHEMA_INVOICE_TABLE_H
#define SCHEMA_INVOICE_TABLE_H

#include "common/registry/schema/author.h"

struct invoice_mark {
    struct record record;
    const char *registrar;
    int64_t number; /* the entry's */
    const char *invoice_id;
    int64_t invoice_date; /* or 0 */
    struct author author;
};

extern const struct table invoice_mark_table;

#endif
