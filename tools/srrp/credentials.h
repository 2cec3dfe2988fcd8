/* Finding the registrar's id and secret. */
#ifndef SRRP_CREDENTIALS_H
#define SRRP_CREDENTIALS_H

#include "tools/srrp/request.h"

/*
 * Puts the credentials into the request. They come from the first of: the file `path` unless it is
 * NULL, the request itself, the environment. Returns NULL or a fault.
 */
const char *credentials_apply(struct arena *arena, const char *path, struct request *request);

#endif
