/* RDAP's domain and name server objects. */
#ifndef RDAP_JSON_OBJECT_H
#define RDAP_JSON_OBJECT_H

#include "common/base/json.h"
#include "srrpd/rdap/query.h"

/* Each writes the members, except "events", into an object that the caller has begun. */
void object_write_domain(struct json *json, const struct query *query,
                         const struct domain_view *domain);
void object_write_host(struct json *json, const struct query *query, const struct host_view *host);

/* Writes the domain's items of "events". */
void object_write_domain_events(struct json *json, const struct domain_view *domain);

#endif
