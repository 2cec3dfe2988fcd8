/*
 * Counts a registrar's open sessions across all of this machine's processes. Each session locks one
 * of the registrar's session-limit bytes in the configuration's folder, and the kernel lifts the
 * lock when its holder dies.
 */
#ifndef SESSION_SESSION_LIMIT_H
#define SESSION_SESSION_LIMIT_H

#include "common/config/config.h"

#define SESSION_LIMIT_REACHED (-1)
#define SESSION_LIMIT_FAILED (-2) /* the cause is in errno */

/* Counts one more session. Returns a descriptor to close when it ends, or one of the two above. */
int session_limit_enter(struct arena *arena, const struct config *config, const char *registrar);

#endif
