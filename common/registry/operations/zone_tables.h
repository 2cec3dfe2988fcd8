/* The IDN tables that a zone's settings name. */
#ifndef OPERATIONS_ZONE_TABLES_H
#define OPERATIONS_ZONE_TABLES_H

#include "common/idn/table.h"
#include "common/registry/call/call.h"

/* The folder for the compiled forms of large tables. */
const char *zone_tables_cache(struct arena *arena, const struct config *config);

/*
 * The table with this path. One that cannot be used fails the call, because no name can be judged
 * without it.
 */
const struct idn_table *zone_tables_load(struct call *call, const char *path);

/* A table's name for registrars: that of its file, without the folder. */
const char *zone_tables_name(struct arena *arena, const char *path);

#endif
