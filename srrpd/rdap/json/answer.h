/* The JSON of an answer (RFC 9083). */
#ifndef RDAP_JSON_ANSWER_H
#define RDAP_JSON_ANSWER_H

#include "srrpd/rdap/query.h"

/* Writes what the query has found, or its problem. */
void answer_write(struct buffer *out, const struct query *query);

#endif
