/*
 * Taking over a delegation that exists already. It costs nothing, and policy's limits on name
 * servers do not bind it.
 */
#ifndef OPERATIONS_IMPORT_H
#define OPERATIONS_IMPORT_H

#include "common/registry/call/call.h"
#include "common/registry/schema/cluster_table.h"

/* A list of name servers that delegations share. */
struct import_set {
    const char *names; /* sorted, with spaces between */
    int64_t cluster;   /* one that may have them, or 0. It is verified before it is used */
};

struct import_delegation {
    const char *name;
    struct import_set *set;
    struct list ds;
    struct name_server *hosts;
    size_t host_count;
    bool incomplete; /* one of its records in the file could not be taken */
};

/* Poll tells of a larger import in one message, so that it does not bury the registrar's queue. */
#define IMPORT_MESSAGE_LIMIT 1000

struct import_terms {
    const char *registrar;
    size_t count; /* of the delegations in the whole import */
    bool update;  /* a domain that the registrar has already gets the delegation's values */
    bool dry_run; /* nothing is written */
};

enum import_outcome {
    IMPORT_ADDED,
    IMPORT_PRESENT,   /* the registrar has it already, with the same values */
    IMPORT_DIFFERENT, /* the registrar has it with other values, and it is left as it is */
    IMPORT_UPDATED,
    IMPORT_SKIPPED, /* the rules refuse it, which does not refuse the call */
    IMPORT_OUTCOMES,
};

/* For the last three outcomes, `detail` is a clause that names the domain and says more. */
enum import_outcome import_delegation(struct call *call, const struct import_terms *terms,
                                      const struct import_delegation *delegation,
                                      const char **detail);

/* Sends that one message if the import is so large. Call it along with the first added domain. */
void import_announce(struct call *call, const struct import_terms *terms, const char *zone);

/* The cluster's names as an import_set has them; NULL if an import should not share it. */
const char *import_cluster_names(struct call *call, const struct cluster *cluster);

#endif
