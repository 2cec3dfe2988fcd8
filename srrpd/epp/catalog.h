/* Finds rows in the tables of commands and of extensions. */
#ifndef EPP_CATALOG_H
#define EPP_CATALOG_H

#include "srrpd/epp/request.h"

/* The row for the element within <command>; or NULL. `op` and `extension` may be NULL. */
const struct epp_command *epp_find_command(const struct xml_element *verb, const char *op,
                                           const struct xml_element *extension);

/* Any row with this verb, and with this `op` unless that is NULL. */
const struct epp_command *epp_find_verb(const char *verb, const char *op);

/* Fills in the request's `extensions`, with those that apply to its command. */
void epp_find_extensions(struct epp_request *request);

#endif
