/* Telling the user how a request ended. Both functions return the exit status. */
#ifndef SRRP_REPORT_H
#define SRRP_REPORT_H

#include "tools/srrp/exchange.h"

int report_exchange(struct arena *arena, const struct options *options,
                    const struct request *request, const struct exchange *exchange);

/* For a fault that kept the request from being sent. */
int report_usage(struct arena *arena, const struct options *options, const char *fault);

#endif
