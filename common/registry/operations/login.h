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

#endif
