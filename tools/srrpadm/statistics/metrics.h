/* srrpadm metrics: the registry's state in Prometheus's text format, without a scan. */
#ifndef STATISTICS_METRICS_H
#define STATISTICS_METRICS_H

#include "tools/srrpadm/shared/admin.h"

bool command_metrics(struct admin *admin);

#endif
