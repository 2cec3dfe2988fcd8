/* Reads a request that has been framed: its limits, its syntax, its credentials and its values. */
#ifndef SRRP_PARSE_H
#define SRRP_PARSE_H

#include "srrpd/srrp/request.h"

/*
 * Returns false, having refused the call, if the request does not get as far as a login. A fault in
 * its command, attributes or values is left in the request, for after the login.
 */
bool srrp_parse(struct srrp_request *request, const struct session *session);

#endif
