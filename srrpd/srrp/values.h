/* Reads the values of a request's attributes into their stored forms. */
#ifndef SRRP_VALUES_H
#define SRRP_VALUES_H

#include "srrpd/srrp/request.h"

/* Fills in `values`, once the attributes are sorted. It stops at the first that it refuses. */
bool srrp_read_values(struct srrp_request *request);

#endif
