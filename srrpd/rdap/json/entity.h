/* A registrar, as an RDAP entity. */
#ifndef RDAP_JSON_ENTITY_H
#define RDAP_JSON_ENTITY_H

#include "common/base/json.h"
#include "srrpd/rdap/query.h"

/* Writes one item of a domain's or a name server's "entities". */
void entity_write_sponsor(struct json *json, const struct query *query, const char *id,
                          const struct registrar_details *registrar);

/* Writes the members of the answer to a look-up of the registrar. */
void entity_write_found_registrar(struct json *json, const struct query *query,
                                  const struct public_registrar *found);

#endif
