/* What the operator should look at after an import, beyond what the import has skipped. */
#ifndef IMPORT_REVIEW_H
#define IMPORT_REVIEW_H

#include "common/registry/operations/import_step.h"
#include "tools/srrpadm/import/plan.h"
#include "tools/srrpadm/shared/admin.h"

/*
 * Warns of each free name that has a name server of an imported domain below it, and of the
 * registrar's delegations that a whole zone's file lacks. `outcomes` has one for each delegation.
 */
bool import_review(struct admin *admin, const struct import_plan *plan, const char *registrar,
                   const enum import_outcome *outcomes);

#endif
