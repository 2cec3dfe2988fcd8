/* The options of srrpadm registrar for keys, roles, allowed zones and the SRS's contacts. */
#ifndef COMMANDS_REGISTRAR_PROFILE_H
#define COMMANDS_REGISTRAR_PROFILE_H

#include "common/registry/schema/registrar_table.h"
#include "tools/srrpadm/shared/admin.h"

/* Before the transaction: reads the files of --openpgp-key into admin->openpgp_keys. */
bool registrar_profile_read_keys(struct admin *admin);

bool registrar_profile_apply(struct call *call, const struct admin *admin,
                             struct registrar *registrar);

/* Moves the keys out of a copy of the record, and writes out the default roles if it has a key. */
void registrar_profile_prepare_to_show(struct admin *admin, struct registrar *copy);

/* After the transaction: prints each key's fingerprint and whether it is valid. */
void registrar_profile_print_keys(struct admin *admin);

#endif
