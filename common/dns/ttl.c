#include "common/dns/ttl.h"

#include "common/base/text.h"

#include <string.h>

const char *const record_type_words[] = {"NS", "DS", "A", "AAAA", NULL};

const char *ttl_format(struct arena *arena, enum record_type type, int64_t seconds)
{
    return text_join(arena, record_type_words[type], " ", text_number(arena, seconds, 1));
}

static bool parse(const char *text, enum record_type type, int64_t *seconds)
{
    size_t length = strlen(record_type_words[type]);
    return text_starts(text, record_type_words[type]) && text[length] == ' ' &&
           text_parse_number(text + length + 1, 0, TTL_MAXIMUM, seconds);
}

bool ttl_is_valid(struct arena *arena, const char *text)
{
    (void)arena;
    int64_t seconds;
    for (enum record_type type = 0; type < RECORD_TYPES; type++)
        if (parse(text, type, &seconds))
            return true;
    return false;
}

int64_t ttl_find(const struct list *ttls, enum record_type type)
{
    int64_t seconds;
    for (size_t i = 0; i < ttls->count; i++)
        if (parse(ttls->items[i], type, &seconds))
            return seconds;
    return TTL_DEFAULT;
}
