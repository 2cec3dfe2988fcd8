/* What a registrar has, read in bounded batches, for moving it all or for removing the registrar.
 */
#ifndef OPERATIONS_HOLDING_H
#define OPERATIONS_HOLDING_H

#include "common/base/list.h"
#include "common/registry/call/call.h"

enum holding_kind {
    HOLDING_DOMAINS,
    HOLDING_HOSTS, /* without those that are its own only by way of their parent domain */
    HOLDING_CONTACTS,
    HOLDING_CLUSTERS,
    HOLDING_DOMAIN_REQUESTS, /* other registrars' domains whose transfer it has asked for */
    HOLDING_CONTACT_REQUESTS,
    HOLDING_KINDS,
};

struct holding_batch {
    struct list ids;  /* names, contacts' ids or clusters' numbers; may be empty before the end */
    const char *next; /* the `after` of the next batch; NULL at the end */
};

/* As many as one short transaction can change. `after` is NULL for the first batch. */
struct holding_batch holding_read(struct call *call, const char *registrar, enum holding_kind kind,
                                  const char *after);

#endif
