/* What is asked of registrars' records. All but the last is for the operator. */
#ifndef OPERATIONS_REGISTRAR_REQUEST_H
#define OPERATIONS_REGISTRAR_REQUEST_H

#include "common/registry/operations/login.h"
#include "common/registry/schema/registrar_table.h"

/* A new registrar with no credit, not yet saved. `hash` is from secret.h. */
struct registrar *registrar_request_start(struct call *call, const char *id, const char *hash);

/*
 * Saves a new or a changed registrar. One with no number is given one, and a number that is taken
 * is refused.
 */
bool registrar_request_save(struct call *call, struct registrar *registrar);

bool registrar_request_set_suspended(struct call *call, const char *id, bool suspended);

/* Sets a new secret's hash. With `keep_old`, the current secret stays valid beside it. */
bool registrar_request_set_auth(struct call *call, const char *id, const char *hash, bool keep_old);

/* Of two valid secrets, keeps the older. The caller then saves the registrar. */
bool registrar_request_undo_rotation(struct call *call, struct registrar *registrar);

/* A registrar chooses a new pass-phrase, which becomes its only secret and that of `login`. */
bool registrar_request_choose_auth(struct call *call, struct login *login, const char *secret);

#endif
