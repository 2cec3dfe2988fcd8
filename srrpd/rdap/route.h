/* Reads what an HTTP request asks of RDAP: the paths of RFC 9082, and the search box. */
#ifndef RDAP_ROUTE_H
#define RDAP_ROUTE_H

#include "srrpd/http/request.h"
#include "srrpd/rdap/query.h"

/*
 * Fills in the query, or its problem. The form and the URLs are always set, so that a request that
 * is invalid or incomplete can be answered too. Returns whether HTTP allows its Host header
 * and the form of its target.
 */
bool route_read(struct query *query, const struct http_request *request, bool has_tls);

#endif
