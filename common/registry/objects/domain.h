/* Finding, guarding and saving domains. Names are in their stored form. */
#ifndef OBJECTS_DOMAIN_H
#define OBJECTS_DOMAIN_H

#include "common/registry/schema/tables.h"

/* NULL, and no refusal, if the name is not registered. */
struct domain *domain_load(struct call *call, const char *name);

/* The registered domain that `name` is at or below, or NULL. */
struct domain *domain_load_enclosing(struct call *call, const char *name);

/* Each refuses more than the one before: not registered; not the caller's; not to be changed. */
struct domain *domain_find(struct call *call, const char *name);
struct domain *domain_find_own(struct call *call, const char *name);
struct domain *domain_find_changeable(struct call *call, const char *name);

/* Refuses a registrar, but never the operator, if a lock, a hold or the domain's stage forbids. */
bool domain_may_change(struct call *call, const struct domain *domain);

/* The same for the hosts under the domain. */
bool domain_may_change_hosts(struct call *call, const struct domain *domain);

/* Under the strict rules, refuses the call while a transfer is pending. */
bool domain_is_settled(struct call *call, const struct domain *domain);

/* Also notes where a renewal began, so that a repeat of it can be told. */
void domain_set_expiry(struct domain *domain, int64_t date);

/* When the life cycle's next step is due. */
int64_t domain_deadline(const struct domain *domain);

bool domain_is_locked(const struct domain *domain);

bool domain_has_pending_transfer(const struct domain *domain);

/* Whether the domain keeps its cluster from being deleted. */
bool domain_needs_cluster(const struct domain *domain);

/* Whether the domain belongs in the zone, given name servers. */
bool domain_is_published(const struct domain *domain);

/* "active" if it is published, else "inactive", whatever its registrar has set. */
const char *domain_effective_status(const struct domain *domain);

/* Its locks, holds, stage and pending transfer, each in a few words. */
struct list domain_conditions(struct arena *arena, const struct domain *domain);

/* Saves the domain with `what` in its history, for a change that was made to its name servers. */
void domain_note_change(struct call *call, struct domain *domain, const char *what);

/*
 * Both add `what` to the history, tell each sponsor that did not make the change, and keep the
 * clusters' in-use marks right. The caller must have saved any cluster that it changed.
 */
bool domain_save(struct call *call, struct domain *domain, const char *what);
bool domain_remove(struct call *call, struct domain *domain, const char *what);

#endif
