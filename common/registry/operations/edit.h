/* Changes to a list of values: each adds one, removes one, or replaces one with another. */
#ifndef OPERATIONS_EDIT_H
#define OPERATIONS_EDIT_H

#include "common/registry/call/call.h"

/* NULL as `from` adds; NULL as `to` removes. */
struct edit {
    const char *from, *to;
};

struct edits {
    struct edit *items;
    size_t count;
};

void edit_add(struct arena *arena, struct edits *edits, const char *from, const char *to);

/* Applies all at once, so their order does not matter. Refuses a missing or a repeated value. */
bool edit_apply(struct call *call, const struct edits *edits, struct list *values);

/* Adds a phrase such as "status to clientHold" to the details of an event. */
void edit_describe(struct arena *arena, struct list *details, const char *what, struct list values);

#endif
