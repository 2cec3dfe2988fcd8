/*
 * Packs a deposit as ICANN asks: a tar archive, compressed and encrypted to the escrow agent's key,
 * in parts that are each signed with the registry's.
 */
#ifndef ESCROW_PACK_H
#define ESCROW_PACK_H

#include "common/openpgp/openpgp.h"
#include "tools/srrpadm/escrow/output.h"
#include "tools/srrpadm/shared/admin.h"

struct pack_keys {
    struct openpgp *openpgp; /* the caller closes it, also after a failure */
    const char *agent;       /* a stored public key */
    const char *signer;      /* an armoured secret key */
};

/* The functions that return false have said why. */

/* Reads the keys that the options or else the settings name, and checks that they can be used. */
bool pack_read_keys(struct admin *admin, struct pack_keys *keys);

bool pack_write(const struct pack_keys *keys, struct output *output, const struct stream *xml);

#endif
