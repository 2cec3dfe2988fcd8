#include "common/registry/operations/edit.h"

#include "common/base/text.h"

void edit_add(struct arena *arena, struct edits *edits, const char *from, const char *to)
{
    edits->items = arena_grow(arena, edits->items, edits->count, sizeof *edits->items);
    edits->items[edits->count++] = (struct edit){from, to};
}

bool edit_adds(const struct edits *edits, const char *value)
{
    for (size_t i = 0; i < edits->count; i++)
        if (text_equal(edits->items[i].to, value))
            return true;
    return false;
}

bool edit_removes(const struct edits *edits, const char *value)
{
    for (size_t i = 0; i < edits->count; i++)
        if (text_equal(edits->items[i].from, value))
            return true;
    return false;
}

size_t edit_count_after(const struct edits *edits, const struct list *values)
{
    size_t added = 0, removed = 0;
    for (size_t i = 0; i < edits->count; i++) {
        added += edits->items[i].to != NULL;
        removed += edits->items[i].from != NULL;
    }
    return values->count + added > removed ? values->count + added - removed : 0;
}

static bool refuse_removal(struct call *call, const char *value, const struct list *before,
                           const char *place)
{
    if (!(call->rules & RULE_REASONS_IN_EPP_WORDS))
        return call_refuse(call, RESULT_NO_SUCH_VALUE, "%s is not there to be changed", value);
    if (list_has(before, value))
        return call_refuse(call, RESULT_NO_SUCH_VALUE, "%s is given twice", value);
    return call_refuse(call, RESULT_NO_SUCH_VALUE, "%s is not among %s, so it cannot be removed",
                       value, place);
}

static bool refuse_addition(struct call *call, const char *value, const struct list *before,
                            const char *place)
{
    if (!(call->rules & RULE_REASONS_IN_EPP_WORDS))
        return call_refuse(call, RESULT_NOT_UNIQUE, "%s is there already", value);
    if (list_has(before, value))
        return call_refuse(call, RESULT_NOT_UNIQUE, "%s is among %s already", value, place);
    return call_refuse(call, RESULT_NOT_UNIQUE, "%s is given twice", value);
}

/* What the edits put in the place of a value that is there; NULL if they remove it. */
static const char *successor_of(const struct edits *edits, const char *value)
{
    for (size_t i = 0; i < edits->count; i++)
        if (text_equal(edits->items[i].from, value))
            return edits->items[i].to;
    return value;
}

bool edit_apply_in(struct call *call, const struct edits *edits, struct list *values,
                   const char *place)
{
    struct list taken = {0}, result = {0};
    for (size_t i = 0; i < edits->count; i++) {
        const char *from = edits->items[i].from;
        if (from && (!list_has(values, from) || !list_add_new(call->arena, &taken, from)))
            return refuse_removal(call, from, values, place);
    }
    for (size_t i = 0; i < values->count; i++) {
        const char *value = successor_of(edits, values->items[i]);
        if (value && !list_add_new(call->arena, &result, value))
            return refuse_addition(call, value, values, place);
    }
    for (size_t i = 0; i < edits->count; i++) {
        const char *value = edits->items[i].from ? NULL : edits->items[i].to;
        if (value && !list_add_new(call->arena, &result, value))
            return refuse_addition(call, value, values, place);
    }
    *values = result;
    return call_ok(call);
}

bool edit_apply(struct call *call, const struct edits *edits, struct list *values)
{
    return edit_apply_in(call, edits, values, "the values");
}

void edit_describe(struct arena *arena, struct list *details, const char *what, struct list values)
{
    const char *text = values.count ? list_join(arena, &values, " ") : "none";
    list_add(arena, details, text_join(arena, what, " to ", text));
}
