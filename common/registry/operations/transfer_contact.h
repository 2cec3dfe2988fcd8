/*
 * A contact's transfer, which always takes a request with its secret.
 *
 * A domain may use only its own sponsor's contacts. So when a contact moves, the losing registrar's
 * domains that use it are given one copy of it in its place. A contact cannot move while more than
 * TRANSFER_CONTACT_DOMAIN_LIMIT domains use it, or one that must not change: a domain in
 * redemption, or under the operator's lock or hold.
 */
#ifndef OPERATIONS_TRANSFER_CONTACT_H
#define OPERATIONS_TRANSFER_CONTACT_H

#include "common/registry/operations/transfer_step.h"
#include "common/registry/schema/contact_table.h"

#define TRANSFER_CONTACT_DOMAIN_LIMIT 100

/* Each returns NULL if the call is refused. */
const struct transfer_view *transfer_contact_request(struct call *call, const char *id,
                                                     const char *secret);
const struct transfer_view *transfer_contact_answer(struct call *call, const char *id,
                                                    enum transfer_answer answer);

/* The sponsor and the parties need no secret, and theirs is not checked. */
const struct transfer_view *transfer_contact_query(struct call *call, const char *id,
                                                   const char *secret);

/* Answers for the registry if the transfer has waited long enough. Returns whether it did. */
bool transfer_contact_time_out(struct call *call, const char *id);

/* How transfer_contact_time_out would end the transfer now, or TRANSFER_NONE. */
enum transfer_status transfer_contact_foresee(struct call *call, const struct contact *contact);

/* Cancels the contact's pending transfer for the registry, if it has one. */
bool transfer_contact_drop_pending(struct call *call, struct contact *contact);

/* Moves the contact at once, and leaves no copy. Any domain that uses it must move too. */
bool transfer_contact_with_domain(struct call *call, struct contact *contact, const char *gaining);

#endif
