/* What a registrar's command has charged and refunded, as read back from its ledger. */
#ifndef OPERATIONS_SPENDING_H
#define OPERATIONS_SPENDING_H

#include "common/registry/schema/ledger_table.h"

struct fee {
    const char *description; /* such as "renewal" */
    int64_t amount;          /* negative for a refund */
    int64_t grace_days;      /* in which a deletion refunds it */
};

struct fees {
    struct fee *items;
    size_t count;
    bool delayed; /* they are charged later, when a transfer completes */
};

void spending_add_fee(struct arena *arena, struct fees *fees, enum ledger_item item, int64_t amount,
                      int64_t grace_days);

struct spending {
    struct fees fees;
    int64_t balance; /* after them */
    bool has_credit_limit;
    int64_t credit_limit;
};

/* The number of the last entry in the ledger of the actor, which must be a registrar. */
int64_t spending_last_entry(struct call *call);

/* All that the actor's ledger has after that entry. */
struct spending spending_since(struct call *call, int64_t last_entry);

#endif
