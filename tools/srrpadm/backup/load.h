/* srrpadm load. */
#ifndef BACKUP_LOAD_H
#define BACKUP_LOAD_H

#include "tools/srrpadm/shared/admin.h"

bool command_load(struct admin *admin);

#endif
