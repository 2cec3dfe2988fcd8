/* What the actor of a call may do. */
#ifndef CALL_ACTOR_H
#define CALL_ACTOR_H

#include "common/registry/call/call.h"
#include "common/registry/call/role.h"

/* Returns whether the actor is the operator or the life cycle, whom no status binds. */
bool actor_is_registry(const struct call *call);

/* Returns whether the actor is the registrar `id` itself. */
bool actor_is_registrar(const struct call *call, const char *id);

/*
 * Returns whether the actor has the rights of the registrar `id`: it is that one, or the registry.
 */
bool actor_speaks_for(const struct call *call, const char *id);

/* Each refuses the call if the actor is of another kind. */
bool actor_require_registrar(struct call *call);
bool actor_require_operator(struct call *call);
bool actor_require_registry(struct call *call);

/* Refuses the call unless the actor has all of the roles. srrpadm's operator has every role. */
bool actor_require_roles(struct call *call, int64_t roles);

/* The id of the registrar that has logged in, whomever it acts for; or NULL. */
const char *actor_login_id(const struct call *call);

/* The actor as the author of a record: a registrar's id, "operator" or "registry". */
const char *actor_name(const struct call *call);

/* By enum actor_kind. Ends with NULL. */
extern const char *const actor_words[];

#endif
