/* Fills a summary from one snapshot of the registry. */
#ifndef STATISTICS_GATHER_H
#define STATISTICS_GATHER_H

#include "tools/srrpadm/shared/admin.h"
#include "tools/srrpadm/statistics/summary.h"

/* Returns false after saying why. */
bool gather_summary(struct admin *admin, struct summary *summary);

#endif
