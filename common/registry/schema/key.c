#include "common/registry/schema/key.h"

#include "common/base/text.h"
#include "common/dns/name.h"

#include <stdlib.h>
#include <string.h>

#define KEY_DIGITS 12

const char *key_of_number(struct arena *arena, int64_t number)
{
    return text_number(arena, number, KEY_DIGITS);
}

const char *key_join_all(struct arena *arena, const char *const *parts)
{
    size_t size = 1;
    for (const char *const *part = parts; *part; part++)
        size += strlen(*part) + 1;
    char *key = arena_allocate(arena, size), *end = key;
    for (const char *const *part = parts; *part; part++) {
        if (part != parts)
            *end++ = ' ';
        end = mempcpy(end, *part, strlen(*part));
    }
    return key;
}

struct range range_whole(const struct store_table *table)
{
    return (struct range){table, ""};
}

struct range range_under(struct arena *arena, const struct store_table *table, const char *parts)
{
    return (struct range){table, text_join(arena, parts, " ")};
}

struct range range_within(struct arena *arena, const struct store_table *table, const char *name)
{
    return (struct range){table, name_to_key(arena, name)};
}

const char *range_key_of_word(struct arena *arena, struct range range, const char *word)
{
    return text_join(arena, range.prefix, word);
}

const char *range_key_of_name(struct arena *arena, struct range range, const char *name)
{
    return range_key_of_word(arena, range, name_to_key(arena, name));
}

const char *range_key_of_number(struct arena *arena, struct range range, int64_t number)
{
    return range_key_of_word(arena, range, key_of_number(arena, number));
}

const char *key_first_name(struct arena *arena, const char *key)
{
    return name_from_key(arena, key);
}

int64_t key_first_number(const char *key)
{
    return strtoll(key, NULL, 10);
}

const char *key_last_word(const char *key)
{
    const char *space = strrchr(key, ' ');
    return space ? space + 1 : key;
}

const char *key_last_name(struct arena *arena, const char *key)
{
    return name_from_key(arena, key_last_word(key));
}

int64_t key_last_number(const char *key)
{
    return strtoll(key_last_word(key), NULL, 10);
}

static const char *skip_parts(const char *key, size_t count)
{
    for (; count > 0 && *key; count--) {
        key = strchrnul(key, ' ');
        if (*key)
            key++;
    }
    return key;
}

const char *key_without(struct arena *arena, const char *key, size_t first, size_t count)
{
    const char *cut = skip_parts(key, first);
    return text_join(arena, arena_copy(arena, key, (size_t)(cut - key)), skip_parts(cut, count));
}
