#include "common/base/list.h"

#include "common/base/buffer.h"

#include <stdlib.h>
#include <string.h>

void list_add(struct arena *arena, struct list *list, const char *item)
{
    list->items = arena_grow(arena, list->items, list->count, sizeof *list->items);
    list->items[list->count++] = item;
}

static size_t position(const struct list *list, const char *item)
{
    size_t at = 0;
    while (at < list->count && strcmp(list->items[at], item) != 0)
        at++;
    return at;
}

const char *list_first(const struct list *list)
{
    return list->count > 0 ? list->items[0] : NULL;
}

bool list_has(const struct list *list, const char *item)
{
    return position(list, item) < list->count;
}

bool list_add_new(struct arena *arena, struct list *list, const char *item)
{
    if (list_has(list, item))
        return false;
    list_add(arena, list, item);
    return true;
}

bool list_remove(struct list *list, const char *item)
{
    size_t at = position(list, item);
    if (at == list->count)
        return false;
    list->count--;
    memmove(list->items + at, list->items + at + 1, (list->count - at) * sizeof *list->items);
    return true;
}

bool list_same(const struct list *one, const struct list *other)
{
    for (size_t i = 0; i < one->count; i++)
        if (!list_has(other, one->items[i]))
            return false;
    return one->count == other->count;
}

static int compare(const void *one, const void *other)
{
    return strcmp(*(const char *const *)one, *(const char *const *)other);
}

void list_sort(struct list *list)
{
    if (list->count > 1)
        qsort(list->items, list->count, sizeof *list->items, compare);
}

void list_sort_unique(struct list *list)
{
    size_t kept = 0;
    list_sort(list);
    for (size_t i = 0; i < list->count; i++)
        if (kept == 0 || strcmp(list->items[kept - 1], list->items[i]) != 0)
            list->items[kept++] = list->items[i];
    list->count = kept;
}

const char *list_find_sorted(const struct list *list, const char *item)
{
    const char *const *found =
        list->count ? bsearch(&item, list->items, list->count, sizeof item, compare) : NULL;
    return found ? *found : NULL;
}

struct list list_split(struct arena *arena, const char *text, const char *separators)
{
    struct list list = {0};
    while (*(text += strspn(text, separators))) {
        size_t length = strcspn(text, separators);
        list_add(arena, &list, arena_copy(arena, text, length));
        text += length;
    }
    return list;
}

const char *list_join(struct arena *arena, const struct list *list, const char *separator)
{
    struct buffer joined = {.arena = arena};
    for (size_t i = 0; i < list->count; i++)
        buffer_join(&joined, i ? separator : "", list->items[i]);
    return buffer_text(&joined);
}
