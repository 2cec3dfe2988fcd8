/* The cards that describe what a query has found. */
#ifndef RDAP_PAGE_CARDS_H
#define RDAP_PAGE_CARDS_H

#include "srrpd/rdap/query.h"

/* For a query that has found a domain, a name server, a registrar or several name servers. */
void cards_write(struct buffer *out, const struct query *query);

/* A name as people read it: in Unicode. */
const char *cards_name_for_people(struct arena *arena, const char *name);

#endif
