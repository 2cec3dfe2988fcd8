/* An entity's role and its jCard (RFC 7095). */
#ifndef RDAP_JSON_CARD_H
#define RDAP_JSON_CARD_H

#include "common/base/json.h"
#include "common/config/contact_words.h"

/* Writes objectClassName, roles and vcardArray. `fields` are by enum contact_field. */
void card_write(struct json *json, const char *role, const struct list *fields);

/* Returns whether the card of these fields has the property "adr". */
bool card_has_address(const struct list *fields);

#endif
