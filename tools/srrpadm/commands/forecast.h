/* What `maintain` would do, for its dry run. None of this writes to the store. */
#ifndef COMMANDS_FORECAST_H
#define COMMANDS_FORECAST_H

#include "tools/srrpadm/commands/duties.h"

/* Prints a line for each step and each schedule that is due, and adds the steps to the totals. */
bool forecast_print(struct admin *admin, struct duty_totals *totals);

#endif
