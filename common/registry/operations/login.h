/* Who may speak as a registrar: its secrets, its addresses and its certificates. */
#ifndef OPERATIONS_LOGIN_H
#define OPERATIONS_LOGIN_H

#include "common/registry/call/call.h"

/* What is known of the other end of a connection. Either may be NULL. */
struct peer {
    const char *address, *subject;
};

struct login {
    const char *id, *secret;
    const struct peer *peer;
    bool takes_alias; /* `id` may be an alias, which login_check replaces with the id */
    bool has_signed;  /* in place of a secret: a signature by one of its keys has been verified */

    /* Set by login_check. */
    bool known;       /* `id` is a registrar's, and so is no mistyped secret */
    const char *hash; /* the stored hash that the secret matched */
    struct secret_derived derived;
};

/* Before the transaction: tells the store which registrar it will be asked for. */
void login_announce(struct call *call, const struct login *login);

/* Makes the registrar the call's actor, if the secret is right and it may call from this peer. */
bool login_check(struct call *call, struct login *login);

/* As login_check, for a connection that has logged in before: `hash` must still be a valid one. */
bool login_resume(struct call *call, const struct login *login);

/* What a signature is verified against. Both are empty if no registrar has the number. */
struct signer {
    const char *id;
    struct list openpgp_keys;
};

/* The result is in `arena`. */
struct signer login_find_signer(struct call *call, struct arena *arena, int64_t number);

/* As login_check, for a login that `has_signed`. */
bool login_admit_signer(struct call *call, struct login *login);

/*
 * After a login, a registrar with the role Registry becomes the agent of another actor: of a
 * registrar, or of the operator. To name itself needs no role.
 */
bool login_act_for_number(struct call *call, int64_t number);
bool login_act_for(struct call *call, const char *id);
bool login_act_as_operator(struct call *call);

#endif
