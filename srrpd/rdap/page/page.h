/* The page that a browser gets in place of the JSON. It has no script, and loads nothing. */
#ifndef RDAP_PAGE_PAGE_H
#define RDAP_PAGE_PAGE_H

#include "srrpd/rdap/query.h"

/* Writes the search box, and what the query has found or its problem. */
void page_write(struct buffer *out, const struct query *query);

#endif
