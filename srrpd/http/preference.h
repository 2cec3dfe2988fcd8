/* What a client says that it would like, in the headers Connection and Accept. */
#ifndef HTTP_PREFERENCE_H
#define HTTP_PREFERENCE_H

#include "srrpd/http/request.h"

/* Returns whether the client would keep the connection open for a further request. */
bool http_keeps_alive(const struct http_request *request);

/*
 * How much the Accept header asks for this very media type, from 0 to 1000; or -1 if it does not
 * name it. A wildcard is a type like any other here.
 */
int http_quality(const struct http_request *request, const char *type);

#endif
