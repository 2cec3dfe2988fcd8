/* Makes a copy the registry: a backup for restore, or a new and empty copy for init. */
#ifndef BERKELEY_RESTORE_H
#define BERKELEY_RESTORE_H

#include "common/store/backend.h"

/*
 * Closes the copy's handles, and moves its files into the database folder. A registry that is there
 * already is refused unless `replace`. Returns the folder that now has its files, or NULL.
 */
const char *berkeley_restore(struct store *store, struct store *copy, bool replace);

/* Makes a registry whose only record is `format`. Fails if there are files of a registry. */
void berkeley_create(struct store *store, const char *format);

#endif
