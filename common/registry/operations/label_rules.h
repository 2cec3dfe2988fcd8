/* A zone's rules on the labels of a new domain: their length, and which IDNs it takes. */
#ifndef OPERATIONS_LABEL_RULES_H
#define OPERATIONS_LABEL_RULES_H

#include "common/registry/call/call.h"

enum label_verdict {
    LABEL_ALLOWED,
    LABEL_TOO_SHORT,
    LABEL_TOO_LONG,
    LABEL_IDN_NOT_ALLOWED,
    LABEL_FITS_NO_TABLE, /* or a table cannot be used, and the call has failed */
};

/* Judges each label that `name` has below the zone. Any verdict but the first refuses the call. */
enum label_verdict label_rules_check(struct call *call, const struct config_zone *zone,
                                     const char *name);

/* As label_rules_check, without the IDN tables. */
enum label_verdict label_rules_check_settings(struct call *call, const struct config_zone *zone,
                                              const char *name);

/* The labels that `name` has below the zone, from left to right. */
struct list label_rules_labels(struct arena *arena, const struct config_zone *zone,
                               const char *name);

#endif
