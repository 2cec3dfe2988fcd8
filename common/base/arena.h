/* Memory that is freed all at once. A request, or one step of a long job, has one arena. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "common/base/common.h"

#include <stdarg.h>

/* A zeroed struct is an empty arena. */
struct arena {
    struct arena_block *blocks;
};

/* No function here returns NULL: a process that is out of memory aborts. */

/* Returns zeroed memory. */
void *arena_allocate(struct arena *arena, size_t size) __attribute__((returns_nonnull));

/* Each returns a new string, with a closing NUL. */
char *arena_copy(struct arena *arena, const char *bytes, size_t length);
char *arena_string(struct arena *arena, const char *string);
char *arena_format(struct arena *arena, const char *format, ...) PRINTF(2, 3);
char *arena_vformat(struct arena *arena, const char *format, va_list arguments) PRINTF(2, 0);

/* Returns `items` with room for item number `count`. Call it before adding each item. */
void *arena_grow(struct arena *arena, void *items, size_t count, size_t item_size);

/* Frees everything, and leaves the arena empty and usable. */
void arena_free(struct arena *arena);

#endif
