/* The statuses that a sponsor sets on its domain, in the words that a protocol's `names` give. */
#ifndef OPERATIONS_DOMAIN_STATUSES_H
#define OPERATIONS_DOMAIN_STATUSES_H

#include "common/registry/objects/status.h"
#include "common/registry/operations/edit.h"

struct status_change {
    unsigned cleared, set;
};

/*
 * Works out what the edits would clear and set. Refuses a word that a sponsor cannot set, the
 * addition of one that applies, and the removal of one that does not.
 */
bool domain_statuses_read(struct call *call, const struct domain *domain, const struct edits *edits,
                          const struct status_name *names, struct status_change *change);

/* Each changes a loaded domain, which the caller then saves. */
void domain_statuses_clear(struct domain *domain, unsigned statuses);
void domain_statuses_set(struct domain *domain, unsigned statuses);

struct list domain_statuses_words(struct call *call, const struct domain *domain,
                                  const struct status_name *names);

#endif
