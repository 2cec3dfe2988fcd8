#include "common/registry/operations/edit.h"

#include "common/base/text.h"

void edit_add(struct arena *arena, struct edits *edits, const char *from, const char *to)
{
    edits->items = arena_grow(arena, edits->items, edits->count, sizeof *edits->items);
    edits->items[edits->count++] = (struct edit){from, to};
}

static void keep(struct call *call, struct list *values, const char *value)
{
    if (value && !list_add_new(call->arena, values, value))
        call_refuse(call, RESULT_NOT_UNIQUE, "%s is there already", value);
}

bool edit_apply(struct call *call, const struct edits *edits, struct list *values)
{
    struct list taken = {0}, result = {0};
    for (size_t i = 0; i < edits->count; i++) {
        const char *from = edits->items[i].from;
        if (from && (!list_has(values, from) || !list_add_new(call->arena, &taken, from)))
            return call_refuse(call, RESULT_NO_SUCH_VALUE, "%s is not there to be changed", from);
    }
    for (size_t i = 0; i < values->count; i++) {
        const char *value = values->items[i];
        for (size_t k = 0; k < edits->count; k++)
            if (text_equal(edits->items[k].from, values->items[i]))
                value = edits->items[k].to;
        keep(call, &result, value);
    }
    for (size_t i = 0; i < edits->count; i++)
        if (!edits->items[i].from)
            keep(call, &result, edits->items[i].to);
    *values = result;
    return call_ok(call);
}

void edit_describe(struct arena *arena, struct list *details, const char *what, struct list values)
{
    const char *text = values.count ? list_join(arena, &values, " ") : "none";
    list_add(arena, details, text_join(arena, what, " to ", text));
}
