/* A domain's statuses, in the words of RFC 5731 and RFC 3915. */
#ifndef OBJECTS_STATUS_H
#define OBJECTS_STATUS_H

#include "common/registry/schema/tables.h"

/* In alphabetical order, and never with a pair that RFC 5731 section 2.3 forbids. */
struct list status_of_domain(struct arena *arena, const struct domain *domain,
                             bool has_name_servers);

#endif
