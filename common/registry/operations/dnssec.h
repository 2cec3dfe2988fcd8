/* A domain's DS records, and the keys from which the registry has made some of them. */
#ifndef OPERATIONS_DNSSEC_H
#define OPERATIONS_DNSSEC_H

#include "common/registry/call/call.h"
#include "common/registry/schema/domain_table.h"

/* The records of a request in their stored spelling, without repeats. It needs no store. */
bool dnssec_parse_records(struct call *call, const struct list *texts, struct list *records);

/* Why a record in its stored spelling cannot be a new one, for its algorithm; or NULL. */
const char *dnssec_algorithm_fault(struct arena *arena, const struct config *config,
                                   const char *ds);

/* Replaces all of the domain's DS records. One that it has already may stay, with any algorithm. */
bool dnssec_set(struct call *call, const char *name, const struct list *records);

/* The same for a loaded domain. Returns whether it has changed, and the caller then saves it. */
bool dnssec_replace(struct call *call, struct domain *domain, const struct list *records);

/* Replaces the records with no check. As with every change, a key goes when its DS record does. */
void dnssec_store(struct arena *arena, struct domain *domain, const struct list *records);

/* A change to a domain's DS records or keys, in their stored spelling. Removals come first. */
struct dnssec_change {
    bool remove_all;
    struct list removed_ds, added_ds;
    struct list removed_keys, added_keys;
};

bool dnssec_change_is_given(const struct dnssec_change *change);

/*
 * Changes a loaded domain, which the caller then saves, and adds a few words to `details` if it has
 * changed. Each key stands for its SHA-256 DS record. Refuses to remove what the domain lacks, and
 * to add what it has.
 */
bool dnssec_apply(struct call *call, struct domain *domain, const struct dnssec_change *change,
                  struct list *details);

#endif
