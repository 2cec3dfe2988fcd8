/* Reads what a query asks about. Each function sets the query's subject, or else its problem. */
#ifndef RDAP_SUBJECT_H
#define RDAP_SUBJECT_H

#include "srrpd/rdap/query.h"

/* A name in A-labels or in U-labels, but not in both. */
void subject_read_name(struct query *query, const char *text);

void subject_read_address(struct query *query, const char *text);

/*
 * What a person has typed or pasted into the search box: a name, an IP address, a web or e-mail
 * address, or a single label. It sets the query's kind too.
 */
void subject_read_typed(struct query *query, const char *text);

#endif
