/* srrpadm import-escrow. Every file is read before anything is written. */
#ifndef DEPOSIT_COMMAND_H
#define DEPOSIT_COMMAND_H

#include "tools/srrpadm/shared/admin.h"

bool command_import_escrow(struct admin *admin);

#endif
