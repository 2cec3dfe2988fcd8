/* srrpadm dump. */
#ifndef BACKUP_DUMP_H
#define BACKUP_DUMP_H

#include "tools/srrpadm/shared/admin.h"

bool command_dump(struct admin *admin);

#endif
