/* srrpadm escrow: a full or a differential deposit of one zone. */
#ifndef ESCROW_ESCROW_H
#define ESCROW_ESCROW_H

#include "tools/srrpadm/shared/admin.h"

bool command_escrow(struct admin *admin);

#endif
