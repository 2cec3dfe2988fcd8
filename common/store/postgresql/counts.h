/*
 * The running counts. Each is the sum of up to 1024 rows, and a transaction adds to the one that
 * its own number picks, so that writers do not meet. The rows have a table of their own: beside
 * keys that writers read, a new row would count as a conflict with all of them.
 */
#ifndef POSTGRESQL_COUNTS_H
#define POSTGRESQL_COUNTS_H

#include "common/store/postgresql/link.h"

#define COUNTS_CREATE                                                                              \
    "CREATE TABLE srrpd_counts (name bytea, slot int, value bigint NOT NULL,"                      \
    " PRIMARY KEY (name, slot))"
#define COUNTS_READ                                                                                \
    "SELECT name, sum(value)::text FROM srrpd_counts"                                              \
    " GROUP BY name HAVING sum(value) <> 0 ORDER BY name"

/* What a transaction has added. It is sent with the commit, so a batch writes each row once. */
struct count_changes {
    struct arena arena;
    struct store_counts sums;
};

void count_changes_add(struct count_changes *changes, const char *name, int64_t amount);

/* Both leave the changes empty. */
void count_changes_send(struct count_changes *changes, struct link *link);
void count_changes_drop(struct count_changes *changes);

#endif
