/* srrpadm report: what happened in a period, and what expires next. */
#ifndef STATISTICS_PERIOD_REPORT_H
#define STATISTICS_PERIOD_REPORT_H

#include "tools/srrpadm/shared/admin.h"

bool command_report(struct admin *admin);

#endif
