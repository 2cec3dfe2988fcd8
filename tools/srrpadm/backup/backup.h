/* srrpadm check, backup and restore, which all verify a snapshot. */
#ifndef BACKUP_BACKUP_H
#define BACKUP_BACKUP_H

#include "tools/srrpadm/shared/admin.h"

bool command_check(struct admin *admin);
bool command_backup(struct admin *admin);
bool command_restore(struct admin *admin);

/* Writes a verified backup into a new or empty folder. Returns false after saying why not. */
bool backup_write(struct admin *admin, const char *folder);

#endif
