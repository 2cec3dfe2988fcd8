/* Dependants: the domains and zones that are delegated to a host, and would suffer if it went. */
#ifndef OBJECTS_DEPENDANT_H
#define OBJECTS_DEPENDANT_H

#include "common/registry/call/call.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/event_table.h"

/* "the zone NAME" if one of the registry's zones has `host` as its own name server; or NULL. */
const char *dependant_zone_of_host(struct call *call, const char *host);

/* "the zone NAME" if one of the zones has a name server at or below the domain `name`; or NULL. */
const char *dependant_zone_of_domain(struct call *call, const char *name);

/* One dependant of the host, as a domain's name or as "the zone NAME"; or NULL if it has none. */
const char *dependant_of_host(struct call *call, const char *host);

/* One dependant of the hosts at and below the domain `name`, apart from that domain; or NULL. */
const char *dependant_of_domain(struct call *call, const char *name);

/*
 * Adds the domains that are delegated to a name within `domain` to `names`. Returns false, and may
 * leave some out, past `limit`.
 */
bool dependant_list(struct call *call, const struct domain *domain, struct list *names,
                    size_t limit);

/*
 * Tells each registrar that has a dependant of the event's domain, once. It visits every cluster
 * that is concerned, so it is for the operator's commands, and for a release, which has few.
 */
void dependant_warn_all(struct call *call, const struct event *event);

#endif
