/* Comparing a domain that is here already with a file's, and taking the values that it may take. */
#ifndef OPERATIONS_IMPORT_MERGE_H
#define OPERATIONS_IMPORT_MERGE_H

#include "common/registry/operations/import_objects.h"
#include "common/registry/operations/import_step.h"
#include "common/registry/schema/cluster_table.h"

/* A file's domain, after what does not fit has been mended. */
struct incoming_domain {
    const struct import_domain *object;
    struct domain values; /* as a new domain would be stored, less its cluster and its contacts */
    struct list name_servers; /* their names, sorted */
    struct name_server *glue; /* of those that lie within the domain and have addresses */
    size_t glue_count;
    bool is_delegation; /* from a zone file, which has all of the DS records and nothing else */
};

enum import_outcome import_merge(struct import_step *step, struct domain *domain,
                                 const struct incoming_domain *incoming);

#endif
