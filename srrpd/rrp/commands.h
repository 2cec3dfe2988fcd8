/* The table of commands. A new one is a row, and a function that asks the registry. */
#ifndef RRP_COMMANDS_H
#define RRP_COMMANDS_H

#include "srrpd/rrp/request.h"

/* NULL if there is none. A NULL entity finds the verb's first row. */
const struct rrp_command *rrp_find_command(const char *verb, const char *entity);

#endif
