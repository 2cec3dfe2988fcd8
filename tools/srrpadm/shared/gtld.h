/* Warnings of what the operator has yet to set, for RDAP's answers to meet ICANN's profile. */
#ifndef SHARED_GTLD_H
#define SHARED_GTLD_H

#include "common/registry/schema/registrar_table.h"
#include "tools/srrpadm/shared/admin.h"

/* Neither says anything without gtld-profile. The first is for use inside a transaction. */
void gtld_warn_of_registrar(struct admin *admin, const struct registrar *registrar);

/* Of the settings, and of every registrar. Returns false if those cannot be read. */
bool gtld_warn_of_all(struct admin *admin);

#endif
