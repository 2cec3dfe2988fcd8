/* The record of a receipt: the reply to a write that had a request-id. */
#ifndef SCHEMA_RECEIPT_TABLE_H
#define SCHEMA_RECEIPT_TABLE_H

#include "common/registry/schema/table.h"

struct receipt {
    struct record record;
    const char *registrar, *id;
    int64_t time;
    const char *fingerprint, *key_id, *secret_fingerprint;
    struct list reply;
};

extern const struct table receipt_table;
extern const struct index receipts_by_time;

const char *receipt_key(struct arena *arena, const char *registrar, const char *id);

/* A registrar's entries in receipts_by_time, oldest first; and the time that one of them has. */
struct range receipts_of(struct arena *arena, const char *registrar);
int64_t receipt_time_of_entry(struct arena *arena, const char *entry);

#endif
