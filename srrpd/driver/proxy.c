#include "srrpd/driver/proxy.h"

#include "common/base/address.h"
#include "common/base/text.h"

#include <string.h>

#define START "PROXY "
#define HEADER_LIMIT 107

static bool is_of_family(struct arena *arena, const char *text, bool six)
{
    return address_parse(arena, text) && (strchr(text, ':') != NULL) == six;
}

int proxy_parse(struct arena *arena, const char *bytes, size_t length, const char **address)
{
    if (memcmp(bytes, START, length < strlen(START) ? length : strlen(START)) != 0)
        return PROXY_INVALID;
    const char *end = memmem(bytes, length < HEADER_LIMIT ? length : HEADER_LIMIT, "\r\n", 2);
    if (!end)
        return length < HEADER_LIMIT ? PROXY_INCOMPLETE : PROXY_INVALID;
    size_t line = (size_t)(end - bytes);
    struct list words = list_split(arena, arena_copy(arena, bytes, line), " ");
    if (text_has_control(bytes, line) || words.count < 2)
        return PROXY_INVALID;
    *address = NULL;
    if (text_equal(words.items[1], "UNKNOWN"))
        return (int)line + 2;
    bool six = text_equal(words.items[1], "TCP6");
    int64_t port;
    if (words.count != 6 || (!six && !text_equal(words.items[1], "TCP4")) ||
        !is_of_family(arena, words.items[2], six) || !is_of_family(arena, words.items[3], six) ||
        !text_parse_number(words.items[4], 0, 65535, &port) ||
        !text_parse_number(words.items[5], 0, 65535, &port))
        return PROXY_INVALID;
    *address = words.items[2];
    return (int)line + 2;
}
