/*
 * Reads the entries of one ledger that lie in a range of dates, in bounded steps and in the
 * ledger's order. The range's ends are found by bisection. The few entries that are out of order,
 * such as an adjustment with an earlier date, are found by an index.
 */
#ifndef OBJECTS_LEDGER_WALK_H
#define OBJECTS_LEDGER_WALK_H

#include "common/base/date.h"
#include "common/registry/schema/invoice_table.h"
#include "common/registry/schema/ledger_table.h"

/* It holds no pointer, so it can be kept between transactions and copied. */
struct ledger_walk {
    char registrar[REGISTRAR_ID_LIMIT + 1];
    struct date_range dates;
    bool unmarked_only;  /* leave out the entries that are on an invoice */
    int64_t first, last; /* the numbers of the stretch that the bisection has found */
    int64_t end;         /* the ledger's last number when the walk began */
    int64_t done;        /* the number up to which it has looked */
};

struct marked_entry {
    const struct ledger_entry *entry;
    const struct invoice_mark *mark; /* or NULL */
};

struct marked_entries {
    struct marked_entry *items;
    size_t count;
};

struct ledger_walk ledger_walk_start(struct call *call, const char *registrar,
                                     struct date_range dates, bool unmarked_only);

/* The next entries, of which there may be none although the walk is not over. */
struct marked_entries ledger_walk_step(struct call *call, struct ledger_walk *walk);

/* A zeroed walk is over. */
bool ledger_walk_is_over(const struct ledger_walk *walk);

/* One entry. If it is missing, the call is refused and `entry` is NULL. */
struct marked_entry ledger_walk_read_one(struct call *call, const char *registrar, int64_t number);

#endif
