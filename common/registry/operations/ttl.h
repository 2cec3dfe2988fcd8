/* The TTLs that a sponsor chooses for the records of its domains and hosts (RFC 9803). */
#ifndef OPERATIONS_TTL_H
#define OPERATIONS_TTL_H

#include "common/registry/call/call.h"

struct ttl_change {
    bool given;
};

#endif
