/* The one line and the exit status of a Nagios plugin. Both functions return that status. */
#ifndef SRRP_MONITOR_H
#define SRRP_MONITOR_H

#include "tools/srrp/exchange.h"

int monitor_report_exchange(struct arena *arena, const struct options *options,
                            const struct exchange *exchange);

/* For a fault that kept the check from being made. */
int monitor_report_usage(struct arena *arena, const char *fault);

#endif
