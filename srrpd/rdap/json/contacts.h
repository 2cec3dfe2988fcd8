/*
 * A domain's contacts: an entity for each that has a public field, and a declaration of all that is
 * withheld (RFC 9537). What is declared follows from the policy and the contact's own choices, and
 * so does not tell whether the contact has such a field.
 */
#ifndef RDAP_JSON_CONTACTS_H
#define RDAP_JSON_CONTACTS_H

#include "common/base/json.h"
#include "srrpd/rdap/query.h"

/* Writes items of "entities". Exactly one item, the registrar, must have come before them. */
void contacts_write_entities(struct json *json, const struct domain_view *domain);

/* Writes the member "redacted", unless the domain has no contacts. */
void contacts_write_redactions(struct json *json, const struct domain_view *domain);

#endif
