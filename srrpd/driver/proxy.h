/* Version 1 of the PROXY protocol, by which stunnel passes on its client's address. */
#ifndef DRIVER_PROXY_H
#define DRIVER_PROXY_H

#include "common/base/arena.h"

#define PROXY_INCOMPLETE 0
#define PROXY_INVALID (-1)

/*
 * The length of the header that `bytes` start with. `address` is NULL if the proxy does not know.
 */
int proxy_parse(struct arena *arena, const char *bytes, size_t length, const char **address);

#endif
