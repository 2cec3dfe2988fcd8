/* Moving hosts in, and the glue that comes with a domain's name servers. */
#ifndef OPERATIONS_IMPORT_HOST_H
#define OPERATIONS_IMPORT_HOST_H

#include "common/registry/operations/import_objects.h"
#include "common/registry/operations/import_step.h"
#include "common/registry/schema/cluster_table.h"

/* Where a host lies, once the import is done. */
enum import_host_place {
    IMPORT_HOST_OUTSIDE,    /* of all the zones */
    IMPORT_HOST_IN_DOMAIN,  /* of the deposit's zone */
    IMPORT_HOST_ORPHAN,     /* in the deposit's zone, but in no registered domain */
    IMPORT_HOST_OTHER_ZONE, /* that zone's own deposit describes it */
};

/*
 * Its registrars must be named by their ids here. A host within the zones must come after the
 * domains, and one outside them is best before.
 */
enum import_outcome import_host(struct import_step *step, const struct import_host *object,
                                enum import_host_place place);

/* A host that a delegation still uses is kept. */
enum import_outcome import_host_deletion(struct import_step *step, const char *name);

/* Why an import may not rename the host, as a clause; or NULL. */
const char *import_host_rename_obstacle(struct call *call, const char *from, const char *to,
                                        bool update);

/* Moves a host and its delegations to a new name, in the place of any host that has that name. */
void import_host_rename(struct call *call, const char *from, const char *to);

/* The addresses that can be glue, with a warning for each of the others. */
struct list import_host_usable_addresses(struct import_step *step,
                                         const struct name_server *server);

/* Returns whether the server's host is to take its addresses, and notes that in the step. */
bool import_host_takes_glue(struct import_step *step, const struct name_server *server);

/* Gives the server's addresses to its host within a registered domain, if that host has none. */
void import_host_fill_glue(struct import_step *step, const struct name_server *server);

#endif
