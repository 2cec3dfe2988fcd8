/* The block list. A name blocks itself and all below it; a bare label does so in every zone. */
#ifndef OPERATIONS_BLOCK_H
#define OPERATIONS_BLOCK_H

#include "common/registry/call/call.h"

/* For the operator. Both return whether the list changed. */
bool block_add(struct call *call, const char *name);
bool block_remove(struct call *call, const char *name);

/* Refuses the call if `name`, which lies in `zone`, is blocked. */
bool block_allows(struct call *call, const struct config_zone *zone, const char *name);

#endif
