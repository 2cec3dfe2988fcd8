/* The record of a host. Its addresses are the only source of glue. */
#ifndef SCHEMA_HOST_TABLE_H
#define SCHEMA_HOST_TABLE_H

#include "common/registry/schema/ban.h"
#include "common/registry/schema/table.h"

struct host {
    struct record record;
    const char *name, *roid;
    struct list addresses;
    struct list ttls;      /* those that the sponsor has chosen */
    const char *registrar; /* the sponsor, unless the host has a parent domain here */
    int64_t created, updated;
    const char *created_by, *updated_by;
    const char *lock; /* the operator's reason */
    int64_t bans;
    int64_t automatic; /* made because a delegation names it, and removed when none does */
};

extern const struct table host_table;
extern const struct index hosts_by_address, hosts_with_bans;

const char *host_key(struct arena *arena, const char *name);

struct range hosts_within(struct arena *arena, const char *name);
struct range hosts_at_address(struct arena *arena, const char *address);
/* Those on which the sponsor has set a ban. An entry's key is its host's. */
struct range hosts_with_bans_within(struct arena *arena, const char *name);

#endif
