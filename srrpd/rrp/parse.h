/* Sorts a request's lines into a command and its parameters. */
#ifndef RRP_PARSE_H
#define RRP_PARSE_H

#include "srrpd/rrp/request.h"

/* `body` is the request without its closing dot. Returns false if it has been refused. */
bool rrp_parse(struct rrp_request *request, const char *body, size_t length);

#endif
