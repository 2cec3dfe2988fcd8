/* The commands on the key that signs escrow deposits. */
#ifndef COMMANDS_OWN_KEYS_H
#define COMMANDS_OWN_KEYS_H

#include "tools/srrpadm/shared/admin.h"

bool command_escrow_key_create(struct admin *admin);
bool command_escrow_key_show(struct admin *admin);

#endif
