/* The lines in which an import says how it came out. */
#ifndef IMPORT_TOTALS_H
#define IMPORT_TOTALS_H

#include "common/registry/operations/import_step.h"

/* What goes before an object and its detail, for the outcomes that get a line each; or NULL. */
const char *totals_lead(enum import_outcome outcome, bool dry_run);

/* Prints a line such as "domains imported: 3, there already: 0, skipped: 0". */
void totals_print(const char *noun, const size_t counts[IMPORT_OUTCOMES], bool dry_run);

#endif
