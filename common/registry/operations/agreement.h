/* A registrar is charged a name's own price only if its request agrees to that. */
#ifndef OPERATIONS_AGREEMENT_H
#define OPERATIONS_AGREEMENT_H

#include "common/registry/objects/price.h"

enum agreement_form {
    AGREEMENT_BY_PRICE, /* the request repeats each price, as in SRRP */
    AGREEMENT_BY_TOTAL, /* it names the most that it will pay in all, as in EPP */
};

struct agreed_price {
    bool given;
    int64_t amount;
};

/* What a request says of prices. A protocol that has a way to say it sets the call's `agreement`.
 */
struct agreement {
    enum agreement_form form;
    struct agreed_price year, restore; /* by price */
    struct agreed_price total; /* by total: the protocol checks it with quote_check_agreed */
};

/*
 * Refuses the call unless it agrees to a charge at the name's price of that kind. A zone's price
 * needs no agreement, but may not be above one that the request names.
 */
bool agreement_check(struct call *call, const char *name, const struct prices *prices,
                     enum price_kind kind);

/* The same for a transfer, which brings along an automatic renewal that was at `own_price`. */
bool agreement_check_moved_renewal(struct call *call, const char *name, int64_t own_price);

/* Returns whether a registration of the name is refused if its request names no price. */
bool agreement_is_needed_to_register(struct call *call, const char *name);

#endif
