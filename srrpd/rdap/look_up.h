/* Asks the registry, as the public, and says in RDAP's terms how that came out. */
#ifndef RDAP_LOOK_UP_H
#define RDAP_LOOK_UP_H

#include "srrpd/rdap/query.h"

/* The work of the request's transaction. Its argument is the query. */
void look_up_run(struct call *call, void *argument);

/* Afterwards: gives the query a problem if the call has failed, or has found nothing. */
void look_up_conclude(struct query *query, const struct call *call);

#endif
