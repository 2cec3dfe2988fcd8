/* The IDN tables that a deposit names. It names none unless idn-tables-url says where they are. */
#ifndef ESCROW_IDN_TABLES_H
#define ESCROW_IDN_TABLES_H

#include "common/registry/call/call.h"

struct idn_reference {
    const char *id; /* one word */
    const char *url, *policy_url;
};

/* The paths of the tables to name. */
struct list idn_tables_to_name(const struct config *config, const struct config_zone *zone);

struct idn_reference idn_tables_reference(const struct call *call, const char *path);

/* The id of the first table that the name's first IDN label fits; or NULL. */
const char *idn_tables_id_for(struct call *call, const struct config_zone *zone, const char *name);

#endif
