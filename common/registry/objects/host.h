/*
 * Finding and saving hosts. Every name that a delegation uses has one: if no registrar has added
 * it, an automatic host is made with the first such delegation and removed with the last.
 */
#ifndef OBJECTS_HOST_H
#define OBJECTS_HOST_H

#include "common/registry/call/call.h"
#include "common/registry/schema/domain_table.h"
#include "common/registry/schema/event_table.h"
#include "common/registry/schema/host_table.h"

/* NULL, and no refusal, if there is no such host. */
struct host *host_load(struct call *call, const char *name);

/*
 * NULL if there is no such host, or only an automatic one within the zones. Only the sponsor of its
 * parent can register such a name, and until then the host only records that a delegation uses it.
 */
struct host *host_load_registered(struct call *call, const char *name);

/* A host within a registered domain belongs to that domain's sponsor. `parent` may be NULL. */
const char *host_sponsor(const struct host *host, const struct domain *parent);

/* How a reason names the host, such as "the name server ns1.example". */
const char *host_phrase(const struct call *call, const char *name);

/* Returns whether a cluster that is in use names the host. */
bool host_is_linked(struct call *call, const char *name);

/* Saves the host as made or changed by the call's actor, and returns the event. */
struct event *host_save(struct call *call, struct host *host, enum event_operation operation,
                        const char *detail);
struct event *host_remove(struct call *call, struct host *host, enum event_operation operation,
                          const char *detail);

/* Lifts the sponsor's bans from the hosts within a domain. Only those that have one are read. */
void host_clear_bans_within(struct call *call, const char *domain_name);

/* Gives a new host the place, the ROID and the lock of `automatic`, which may be NULL. */
void host_take_over(struct host *host, const struct host *automatic);

/* A cluster of `registrar` has begun to delegate to the name. */
void host_note_user(struct call *call, const char *name, const char *registrar);

/*
 * A cluster of `registrar` has ceased to delegate to the name. An automatic host of that registrar
 * passes to the oldest cluster that still does, so that its sponsor is always one of its users.
 */
void host_note_leaver(struct call *call, const char *name, const char *registrar);

#endif
