/* The state of a running check, and how it reports a fault. */
#ifndef SCHEMA_CHECKER_H
#define SCHEMA_CHECKER_H

#include "common/registry/call/call.h"
#include "common/registry/schema/tables.h"

struct checker {
    struct call *call;
    struct arena *lasting;
    void (*report)(const char *fault);
    size_t faults, domains;
    const char *table, *key; /* of the row that is being checked */
    int64_t last_cluster, last_event;
    struct list removed_registrars; /* known once the registrars are checked, which is first */

    /* Of the row before, in a table whose rows follow on from each other. */
    char previous[1024];
    int64_t previous_number, previous_balance, previous_time;

    /* The numbers in the repository ids so far. */
    int64_t *roids;
    size_t roid_count;
};

/* Reports a fault of the row that is being checked. */
void checker_fault(struct checker *checker, const char *format, ...) PRINTF(2, 3);

/* Reports a fault unless the registrar exists. `id` may be NULL, which needs none. */
void checker_need_registrar(struct checker *checker, const char *id);

/* The same for a registrar that has the object or asks for it, which must not have been removed. */
void checker_need_sponsor(struct checker *checker, const char *id);

/* Returns whether this row has another owner than the row before, and remembers the owner. */
bool checker_starts_anew(struct checker *checker, const char *owner);

#endif
