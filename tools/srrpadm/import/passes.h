/* The order in which an import takes its objects, and what it does with each. */
#ifndef IMPORT_PASSES_H
#define IMPORT_PASSES_H

#include "tools/srrpadm/import/references.h"

/* One staged object in a transaction. */
struct import_item {
    const struct references *references;
    const struct stage_entry *entry;
    const char *name;
    const char *bytes; /* packed */
    bool checking;     /* this is the reading that comes before any change */

    /* A pass sets these from the object. */
    const char *registrar; /* a domain's sponsor */
    const char *roid;
    bool has_ended; /* a registrar that is to be removed */
    bool expired;   /* a domain that is past its expiry */
};

struct import_pass {
    enum import_kind kind;
    bool counted; /* it is the one pass that gives its objects their outcome */
    bool (*takes)(const struct config *config, const struct stage_entry *entry);
    enum import_outcome (*run)(struct import_step *step, struct import_item *item);
};

/* The registry is whole after each object, so an import may be cut anywhere. Ends with a NULL run.
 */
extern const struct import_pass import_passes[];

#endif
