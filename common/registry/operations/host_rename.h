/* Moving a host, and every delegation that uses it, to a new name. */
#ifndef OPERATIONS_HOST_RENAME_H
#define OPERATIONS_HOST_RENAME_H

#include "common/registry/call/call.h"
#include "common/registry/schema/host_table.h"

/*
 * Saves `renamed`, whose name the caller has checked, in place of `old`. Refuses the call if a
 * delegation may not follow. `other_changes` are for the event's detail, and may be NULL.
 */
bool host_rename_save(struct call *call, struct host *old, bool had_parent, struct host *renamed,
                      const char *other_changes);

#endif
