/*
 * Checking the transfer secret of a domain or a contact, within the limits on guessing.
 *
 * Each function refuses the call with RESULT_WRONG_SECRET or RESULT_TOO_MANY_GUESSES unless the
 * secret is right. An unset secret matches nothing. The actor must be a registrar. A wrong guess is
 * stored although the call is refused, so the transaction must be one that may write, and must not
 * have written anything yet.
 */
#ifndef OPERATIONS_GUESS_H
#define OPERATIONS_GUESS_H

#include "common/registry/call/call.h"
#include "common/registry/schema/contact_table.h"
#include "common/registry/schema/domain_table.h"

/*
 * `roid` is NULL for the domain's own secret, or else names the one of its contacts whose secret it
 * is. A wrong guess then counts against both the domain and that contact.
 *
 * A contact's secret counts only while the domain has one too. Unsetting that must close the domain
 * (RFC 9154), and some clients give every contact the same weak secret.
 */
bool guess_check_domain(struct call *call, const struct domain *domain, const char *secret,
                        const char *roid);

bool guess_check_contact(struct call *call, const struct contact *contact, const char *secret);

/* As guess_check_domain for the domain's own secret, with the reasons in SRRP's words. */
bool guess_check_domain_auth(struct call *call, const struct domain *domain, const char *secret);

#endif
