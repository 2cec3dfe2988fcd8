/* Verifies every record, index entry, reference, event and balance. For a call on a snapshot. */
#ifndef SCHEMA_CHECK_H
#define SCHEMA_CHECK_H

#include "common/registry/call/call.h"

struct check_report {
    void (*fault)(const char *text);
    size_t faults, records, domains;
};

/* Goes on past each fault. Only a failure of the store ends it early. */
void check_registry(struct call *call, struct check_report *report);

#endif
