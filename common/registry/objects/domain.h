/* Finding and saving domains. Names are in their stored form. */
#ifndef OBJECTS_DOMAIN_H
#define OBJECTS_DOMAIN_H

#include "common/registry/objects/permit.h"
#include "common/registry/schema/cluster_table.h"
#include "common/registry/schema/event_table.h"

/* NULL, and no refusal, if the name is not registered. */
struct domain *domain_load(struct call *call, const char *name);

/* The registered domain that `name` is at or below, or NULL. */
struct domain *domain_load_enclosing(struct call *call, const char *name);

/* Refuses the call if the name is not registered. */
struct domain *domain_find(struct call *call, const char *name);

/* Refuses the call unless the name is registered and the actor speaks for its sponsor. */
struct domain *domain_find_own(struct call *call, const char *name);

/* Refuses the call unless the domain is the actor's own and its statuses permit the operation. */
struct domain *domain_find_for(struct call *call, const char *name, enum operation operation);

/* Sets the date, and notes where the renewal began so that a repeat of it can be recognized. */
void domain_set_expiry(struct domain *domain, int64_t date);

/* The months that a renewal adds if it names none. */
int64_t domain_term(const struct call *call, const struct domain *domain);

/* Returns whether the domain belongs in the zone, given name servers. */
bool domain_is_published(struct call *call, const struct domain *domain);

/*
 * Sets `updated` and its author from the domain's cluster, if that has changed since the domain
 * did.
 */
void domain_take_in_update(struct domain *domain, const struct cluster *cluster);

/* `detail` may be NULL. */
struct event *domain_start_event(struct call *call, const struct domain *domain,
                                 enum event_operation operation, const char *detail);

/*
 * Both write the event, tell each sponsor that did not make the change, and keep the marks of the
 * clusters and contacts right. The caller must have saved any cluster that it changed.
 */
bool domain_save_event(struct call *call, struct domain *domain, struct event *event);
bool domain_remove(struct call *call, struct domain *domain, struct event *event);

/* As domain_save_event, for an import: `updated` and `assumed` stay as the caller has them. */
bool domain_save_as_given(struct call *call, struct domain *domain, struct event *event);

/* domain_start_event and domain_save_event in one, for a change with no other messages. */
bool domain_save(struct call *call, struct domain *domain, enum event_operation operation,
                 const char *detail);

#endif
