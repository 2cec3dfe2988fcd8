/* srrpadm upgrade. */
#ifndef BACKUP_UPGRADE_H
#define BACKUP_UPGRADE_H

#include "tools/srrpadm/shared/admin.h"

bool command_upgrade(struct admin *admin);

#endif
