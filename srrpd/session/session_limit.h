/*
 * Counts a registrar's open sessions across all of this machine's processes. Each session locks one
 * of the registrar's session-limit bytes in the configuration's folder, and the kernel lifts the
 * lock when its holder dies.
 */
#ifndef SESSION_SESSION_LIMIT_H
#define SESSION_SESSION_LIMIT_H

#include "common/registry/call/call.h"

/* Whether a connection is counted. Start with zeroes. */
struct session_count {
    bool counted;
    int descriptor;
};

/* Counts the connection for the call's registrar, unless it is already; or refuses the call. */
bool session_limit_enter(struct call *call, struct session_count *count);

void session_limit_leave(struct session_count *count);

#endif
