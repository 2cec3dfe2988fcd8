/* A list of strings, in an arena. A zeroed struct is an empty list. Strings are not copied. */
#ifndef BASE_LIST_H
#define BASE_LIST_H

#include "common/base/arena.h"

struct list {
    const char **items;
    size_t count;
};

void list_add(struct arena *arena, struct list *list, const char *item);

/* Adds `item` unless it is there already. Returns whether it was added. */
bool list_add_new(struct arena *arena, struct list *list, const char *item);

/* Removes `item`, keeping the order. Returns whether it was there. */
bool list_remove(struct list *list, const char *item);

/* NULL if the list is empty. */
const char *list_first(const struct list *list);

bool list_has(const struct list *list, const char *item);

/* Whether two lists without repeats hold the same strings, in any order. */
bool list_same(const struct list *one, const struct list *other);

void list_sort(struct list *list);

/* Sorts the list, and removes its repeats. */
void list_sort_unique(struct list *list);

/* The item of a sorted list that equals `item`, or NULL. */
const char *list_find_sorted(const struct list *list, const char *item);

/* The non-empty pieces of `text` between any of the `separators`. */
struct list list_split(struct arena *arena, const char *text, const char *separators);

const char *list_join(struct arena *arena, const struct list *list, const char *separator);

#endif
