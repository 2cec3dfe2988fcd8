/* The types that the users of openpgp.h and the module share. */
#ifndef OPENPGP_TYPES_H
#define OPENPGP_TYPES_H

#include "common/base/common.h"

enum openpgp_algorithm {
    OPENPGP_ED25519,
    OPENPGP_RSA, /* of 3072 bits: slower, but programs that know only RFC 4880 can use it */
};

/* Data of any length. `read` gives up to `room` bytes, and a `length` of 0 only at the end. */
struct openpgp_source {
    bool (*read)(void *context, void *out, size_t room, size_t *length);
    void *context;
};

struct openpgp_sink {
    bool (*write)(void *context, const void *bytes, size_t length);
    void *context;
};

#endif
