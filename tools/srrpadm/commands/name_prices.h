/* The commands on the prices of single names. */
#ifndef COMMANDS_NAME_PRICES_H
#define COMMANDS_NAME_PRICES_H

#include "tools/srrpadm/shared/admin.h"

void command_price_set(struct call *call, void *admin);
void command_price_remove(struct call *call, void *admin);
void command_price_show(struct call *call, void *admin);
bool command_price_import(struct admin *admin);

#endif
