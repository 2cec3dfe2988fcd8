/* What a command would cost a registrar, by the prices and the arithmetic that charge it. */
#ifndef OPERATIONS_QUOTE_H
#define OPERATIONS_QUOTE_H

#include "common/registry/objects/price.h"
#include "common/registry/operations/spending.h"
#include "common/registry/schema/domain_table.h"

enum quote_command {
    QUOTE_CREATE,
    QUOTE_RENEW,
    QUOTE_TRANSFER,
    QUOTE_RESTORE,
    QUOTE_UPDATE,
    QUOTE_DELETE,
};

/* A name that has a price. */
struct quote_subject {
    const char *name;
    const struct domain *domain; /* NULL if the name is free */
    struct prices prices;
};

/* Returns false, with no refusal, unless the name is free, or is registered in one of the zones. */
bool quote_find_subject(struct call *call, const char *name, struct quote_subject *subject);

/* Returns whether a command could ever add this many months. */
bool quote_allows_period(const struct call *call, int64_t months);

/*
 * The fees if the actor gave the command now, for a period of `months` if it takes one. Where the
 * command does not apply, as with the renewal of a free name, they are those of the usual case.
 */
struct fees quote_fees(struct call *call, const struct quote_subject *subject,
                       enum quote_command command, int64_t months);

/* What the actor's pending request for the domain's transfer adds, and what that will cost. */
struct transfer_quote {
    int64_t months; /* 0 if it adds none, or if there is no such request */
    struct fees fees;
};

struct transfer_quote quote_pending_transfer(struct call *call, const char *name);

/* Returns whether the name has any price of its own. */
bool quote_is_premium(const struct quote_subject *subject);

/*
 * Returns whether all that the command charges is at the zone's prices. That includes a renewal
 * which comes with a restore or moves with a transfer.
 */
bool quote_is_standard(struct call *call, const struct quote_subject *subject,
                       enum quote_command command);

/* A name's prices, for a protocol that quotes those and not the sum for a command. */
struct name_quote {
    bool has_prices;
    struct prices prices;
    enum price_kind year; /* what its next year would be: a registration or a renewal */
};

/* A name outside the zones has no prices, and with `only_own` nor has one with none of its own. */
struct name_quote quote_name(struct call *call, const char *name, bool only_own);

/* Refuses the call if the fees come to more than the registrar has agreed to pay. */
bool quote_check_agreed(struct call *call, const struct fees *fees, int64_t agreed);

#endif
