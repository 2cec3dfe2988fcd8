/*
 * Counts a registrar's open connections across all of this machine's processes. A seat is a lock
 * on one byte of the configuration's folder, which the kernel frees when its holder dies.
 */
#ifndef SESSION_SESSION_LIMIT_H
#define SESSION_SESSION_LIMIT_H

#include "common/config/config.h"

#define SEAT_NONE_FREE (-1)
#define SEAT_FAILED (-2) /* the cause is in errno */

/* Takes one of the registrar's session-limit seats, and returns a descriptor to close to free it.
 */
int seat_take(struct arena *arena, const struct config *config, const char *registrar);

#endif
