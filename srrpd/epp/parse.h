/* Reads a frame's XML: which command it is, its extensions, and their values. */
#ifndef EPP_PARSE_H
#define EPP_PARSE_H

#include "srrpd/epp/request.h"

/* Finds the command or the <hello>, and the client's transaction id; or refuses the call. */
bool epp_parse(struct epp_request *request, const char *xml, size_t length);

/* After epp_parse: validates the command and its extensions, and reads their values. */
bool epp_read_values(struct epp_request *request);

#endif
