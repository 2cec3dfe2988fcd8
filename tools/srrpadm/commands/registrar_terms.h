/* Reads the options of registrar add and registrar set into the registrar's record. */
#ifndef COMMANDS_REGISTRAR_TERMS_H
#define COMMANDS_REGISTRAR_TERMS_H

#include "tools/srrpadm/shared/admin.h"

/* Returns false, having refused the call, at the first option that is not valid. */
bool registrar_terms_apply(struct call *call, const struct admin *admin,
                           struct registrar *registrar);

/* Reads an amount of money, or refuses the call. */
bool registrar_terms_parse_amount(struct call *call, const char *what, const char *text,
                                  int64_t *amount);

#endif
