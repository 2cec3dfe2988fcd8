/* Checks the store's running counts against the records. */
#ifndef SCHEMA_CHECK_COUNTS_H
#define SCHEMA_CHECK_COUNTS_H

#include "common/registry/schema/checker.h"

/* The stored counts, sorted by name, and how many records have been found for each. */
struct count_check {
    struct store_counts stored;
    int64_t *found;
    const char *missing; /* the first count that a record belongs in, and that the store lacks */
};

struct count_check check_counts_start(struct checker *checker);
void check_counts_note(struct checker *checker, struct count_check *check,
                       const struct table *table, const void *record);

/* Reports each count that differs, once all records have been noted. */
void check_counts_finish(struct checker *checker, const struct count_check *check);

#endif
