/* Reads an object's statuses, and its transfer. */
#ifndef DEPOSIT_STATUSES_H
#define DEPOSIT_STATUSES_H

#include "common/registry/objects/status.h"
#include "tools/srrpadm/import/deposit/object.h"

struct deposit_statuses {
    unsigned bits;
    const char *lock_reason, *hold_reason; /* the operator's; or NULL */
    bool transfer_lacks_secret;
};

/* From <status> and <rgpStatus>. `possible` are those that this kind of object can have. */
struct deposit_statuses deposit_read_statuses(const struct deposit_object *object,
                                              unsigned possible);

struct deposit_transfer {
    /* Of a pending one. */
    const char *to;
    int64_t requested;
    int64_t expires; /* the domain's expiry once it has completed; or 0 */

    struct transfer_outcome last;
};

/* From <trnData>. One that cannot be understood is left out with a warning. */
struct deposit_transfer deposit_read_transfer(const struct deposit_object *object,
                                              const char *sponsor);

#endif
