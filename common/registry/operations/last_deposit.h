/* Remembers the last escrow deposit that was imported for a zone. */
#ifndef OPERATIONS_LAST_DEPOSIT_H
#define OPERATIONS_LAST_DEPOSIT_H

#include "common/registry/call/call.h"
#include "common/registry/schema/imported_deposit_table.h"

/* NULL if none has been imported, which does not refuse the call. */
struct imported_deposit *last_deposit_load(struct call *call, const char *zone);

/* Takes the id, the watermark and the full deposit's id from `values`. */
void last_deposit_note(struct call *call, const char *zone, const struct imported_deposit *values);

#endif
