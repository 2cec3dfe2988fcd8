/* The table of commands. A new one is a row, and a function that asks the registry. */
#ifndef SRRP_COMMANDS_H
#define SRRP_COMMANDS_H

#include "srrpd/srrp/request.h"

/* NULL if there is none. `words` are as in wire_header. */
const struct srrp_command *srrp_find_command(const char *words);

#endif
