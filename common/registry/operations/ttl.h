/* The TTLs that a sponsor chooses for the records of its domains and hosts (RFC 9803). */
#ifndef OPERATIONS_TTL_H
#define OPERATIONS_TTL_H

#include "common/dns/ttl.h"
#include "common/registry/call/call.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/host_table.h"

/* The types of record for which one kind of object has TTLs. */
struct ttl_types {
    const char *object;
    enum record_type first, last;
};

extern const struct ttl_types ttl_domain_types, ttl_host_types;

/* Refuses any other type. It needs no store. */
bool ttl_check_type(struct call *call, const struct ttl_types *types, enum record_type type);

/* Each array is by enum record_type. */
struct ttl_change {
    bool given[RECORD_TYPES];
    int64_t seconds[RECORD_TYPES]; /* or TTL_DEFAULT, to go back to the zone's */
};

/* The zone's minimum-ttl and maximum-ttl, widened if need be to take in its own ttl. */
struct config_span ttl_range(const struct config_zone *zone);

/* Returns whether there is more than one TTL to choose from. `zone` may be NULL, for none. */
bool ttl_can_be_chosen(const struct config_zone *zone);

/*
 * The TTL with which the zone has an object's records of this type: the chosen one, or else the
 * zone's. One that was chosen before the range became narrower counts as the nearest in the range.
 */
int64_t ttl_in_force(const struct config_zone *zone, const struct list *ttls,
                     enum record_type type);

bool ttl_change_is_given(const struct ttl_change *change);

/*
 * Each changes a loaded object, which the caller then saves, and adds a few words to `details` for
 * each TTL that has changed. A host
 * that is being renamed must have its new name.
 */
bool ttl_apply_to_domain(struct call *call, struct domain *domain, const struct ttl_change *change,
                         struct list *details);
bool ttl_apply_to_host(struct call *call, struct host *host, const struct ttl_change *change,
                       struct list *details);

#endif
