/*
 * Running counts of records, so that monitoring needs no scan. Like indexes, they follow wholly
 * from the records, and change in the same transaction.
 */
#ifndef SCHEMA_COUNTS_H
#define SCHEMA_COUNTS_H

#include "common/registry/call/call.h"
#include "common/registry/schema/domain_table.h"

enum counted {
    COUNTED_DOMAINS,          /* for each parent name and stage */
    COUNTED_SIGNED_DOMAINS,   /* for each parent name */
    COUNTED_DOMAIN_TRANSFERS, /* that are pending, for each parent name */
    COUNTED_HOSTS,
    COUNTED_CONTACTS,
    COUNTED_CONTACT_TRANSFERS,
    COUNTED_KINDS,
};

/*
 * What a count's name says. Domains are counted by the name above them and not by their zone,
 * because the configuration may change its zones at any time.
 */
struct count_subject {
    enum counted kind;
    enum stage stage;
    const char *parent; /* "" for the root; NULL unless it counts domains */
};

/* The names of the counts that include a record. `record` may be NULL, which is in none. */
struct list counts_of_record(struct arena *arena, const struct table *table, const void *record);

/* Moves a record from the counts of one version to those of the next. Either may be NULL. */
void counts_update(struct call *call, const struct table *table, const void *before,
                   const void *after);

/* Returns false for a name that this version does not know. */
bool counts_read_name(struct arena *arena, const char *name, struct count_subject *subject);

#endif
