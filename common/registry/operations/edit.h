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

bool edit_adds(const struct edits *edits, const char *value);
bool edit_removes(const struct edits *edits, const char *value);

/*
 * How many values there are after the edits, if those apply. The time that edit_apply takes grows
 * with the square of this, so a caller checks its limit first.
 */
size_t edit_count_after(const struct edits *edits, const struct list *values);

/* Applies all at once, so their order does not matter. Refuses a missing or a repeated value. */
bool edit_apply(struct call *call, const struct edits *edits, struct list *values);

/* The same, with a `place` such as "the domain's statuses" for a reason in EPP's words. */
bool edit_apply_in(struct call *call, const struct edits *edits, struct list *values,
                   const char *place);

/* Adds a phrase such as "status to clientHold" to the details of an event. */
void edit_describe(struct arena *arena, struct list *details, const char *what, struct list values);

#endif
