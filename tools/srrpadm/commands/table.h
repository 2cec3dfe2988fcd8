/* The table of commands. A new command is a row in table.c and a function. */
#ifndef COMMANDS_TABLE_H
#define COMMANDS_TABLE_H

#include "tools/srrpadm/shared/admin.h"

/* Ends with a row whose words are NULL. */
extern const struct command commands[];

#endif
