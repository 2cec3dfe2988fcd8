/* How many domains each registrar has in each zone, and in which states. */
#ifndef COMMANDS_STATISTICS_H
#define COMMANDS_STATISTICS_H

#include "tools/srrpadm/shared/admin.h"

/* Prints the report, from one snapshot. It has no row for a registrar with no domain in a zone. */
bool statistics_print(struct admin *admin);

#endif
