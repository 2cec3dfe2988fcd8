/* Storing [policy] values, and showing where each one in force comes from. */
#ifndef OPERATIONS_PARAMETER_REQUEST_H
#define OPERATIONS_PARAMETER_REQUEST_H

#include "common/config/settings.h"
#include "common/registry/call/call.h"

enum parameter_source {
    PARAMETER_DEFAULT,
    PARAMETER_FILE,
    PARAMETER_STORED,
};

struct parameter_view {
    const char *name, *value; /* the value in force */
    enum parameter_source source;
    const char *set_aside; /* a stored value that the file overrides or conflicts with; or NULL */

    /* Of the request that stored the value in force, or that put it back to its default; or 0. */
    int64_t changed, author_number;
    const char *author, *action_id, *audit_text;
};

struct parameter_views {
    struct parameter_view *items;
    size_t count;
};

/* Any setting outside the zones' sections. */
struct parameter_view parameter_request_show(struct call *call, const struct setting *setting);

/* Every [policy] setting. */
struct parameter_views parameter_request_list(struct call *call);

struct parameter_change {
    const char *name, *value; /* as they were typed */
};

/*
 * Stores all of the values or none, and returns what they come to. On a refusal `*blamed` is the
 * place of the change that caused it. A setting that only the file can change is
 * RESULT_NOT_SETTABLE, and an unknown one RESULT_UNKNOWN.
 */
struct parameter_views parameter_request_update(struct call *call,
                                                const struct parameter_change *changes,
                                                size_t count, size_t *blamed);

/* The configuration in force, in `arena`, for srrpadm's work between transactions. */
const struct config *parameter_request_copy_policy(struct call *call, struct arena *arena);

#endif
