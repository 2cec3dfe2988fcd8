/* Registrars, and who may speak as one. */
#ifndef OBJECTS_REGISTRAR_H
#define OBJECTS_REGISTRAR_H

#include "common/registry/schema/tables.h"

/* What is known of the other end of a connection. Either may be NULL. */
struct peer {
    const char *address, *subject;
};

struct login {
    const char *id, *secret;
    const struct peer *peer;

    /* Set by registrar_log_in. */
    bool known;       /* `id` is a registrar's, and so is no mistyped secret */
    const char *hash; /* the stored hash that the secret matched */
    struct secret_derived derived;
};

bool registrar_is_id(const char *text);

/* Refuses the call if there is none. */
struct registrar *registrar_find(struct call *call, const char *id);

/* Makes a registrar and its account, with no credit. `hash` is from secret.h. */
struct registrar *registrar_add(struct call *call, const char *id, const char *hash);

/* Makes the registrar the call's caller, if the secret is right and it may call from this peer. */
bool registrar_log_in(struct call *call, struct login *login);

/* The same for a connection that has logged in before: `hash` must still be a valid one. */
bool registrar_resume(struct call *call, const struct login *login);

/* Sets a new hash. With `keep_old`, the current one stays valid beside it. */
void registrar_set_auth(struct call *call, struct registrar *registrar, const char *hash,
                        bool keep_old);

/* Of two valid secrets, keeps the older. */
void registrar_undo_rotation(struct call *call, struct registrar *registrar);

/* The caller chooses a new pass-phrase, which becomes its only one and that of `login`. */
bool registrar_choose_auth(struct call *call, struct login *login, const char *secret);

/* Whether the call is the operator's, the registry's, or that of the registrar `id`. */
bool registrar_may_act_for(const struct call *call, const char *id);

/* The caller's id, or the call's actor. */
const char *registrar_acting(const struct call *call);

#endif
