/* How strong a domain's or a contact's transfer secret must be (RFC 9154). */
#ifndef CALL_AUTH_STRENGTH_H
#define CALL_AUTH_STRENGTH_H

#include "common/registry/call/call.h"

/*
 * Under RULE_STRONG_AUTH, refuses a secret that has less than minimum-auth-bits. An empty or NULL
 * one passes, since it only unsets the secret. It reads the policy, and so needs the transaction.
 */
bool auth_strength_check(struct call *call, const char *secret);

#endif
