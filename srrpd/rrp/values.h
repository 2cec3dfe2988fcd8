/* Reads the values of a request's parameters into their stored forms. */
#ifndef RRP_VALUES_H
#define RRP_VALUES_H

#include "srrpd/rrp/request.h"

/* Fills in `values`, once the command is known. It stops at the first that it refuses. */
bool rrp_read_values(struct rrp_request *request);

#endif
