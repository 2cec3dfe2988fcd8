/* A backup is a recovered copy, and a list of its files' checksums that is written last. */
#ifndef BERKELEY_BACKUP_H
#define BERKELEY_BACKUP_H

#include "common/store/backend.h"

/* Writes the copy into the empty `folder`, and syncs it. After an error, removes what it wrote. */
void berkeley_save(struct store *copy, const char *folder);

/* Fills in and opens `copy` from the backup in `folder`. Fails if a checksum does not match. */
void berkeley_open_backup(struct store *copy, const char *folder);

#endif
