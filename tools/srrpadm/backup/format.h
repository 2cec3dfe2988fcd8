/* Bringing a store to the current format, as upgrade, restore and load all do. */
#ifndef BACKUP_FORMAT_H
#define BACKUP_FORMAT_H

#include "tools/srrpadm/shared/admin.h"

enum format_state {
    FORMAT_UNKNOWN, /* the store cannot be read, which has been said */
    FORMAT_EARLIER,
    FORMAT_UPGRADING,
    FORMAT_CURRENT,
};

/* `store` is the registry's, or a snapshot. */
enum format_state format_of_store(struct admin *admin, struct store *store);

/*
 * Returns whether the store is now current. Each record that cannot be read is named, left as it
 * is, and counted in `unreadable`.
 */
bool format_upgrade_store(struct admin *admin, struct store *store, size_t *unreadable);

#endif
