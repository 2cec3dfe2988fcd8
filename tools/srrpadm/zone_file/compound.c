#include "tools/srrpadm/zone_file/compound.h"

#include "common/base/text.h"

#include <stdlib.h>
#include <string.h>

/* Whether the word is a decimal number within the bounds, followed by `unit` or by nothing. */
static bool is_measure(const char *word, const char *unit, double least, double most)
{
    char *end;
    double value = strtod(word, &end);
    bool is_decimal = end > word && strspn(word, TEXT_DIGITS "+-.") == (size_t)(end - word);
    return is_decimal && (!*end || text_equal(end, unit)) && value >= least && value <= most;
}

/* Takes degrees, perhaps minutes and seconds, and then one of the two compass letters. */
static bool take_angle(const struct list *words, size_t *at, int64_t most, const char *letters)
{
    int64_t degrees, minutes;
    if (*at == words->count || !text_parse_number(words->items[(*at)++], 0, most, &degrees))
        return false;
    bool at_limit = degrees == most;
    if (*at < words->count &&
        text_parse_number(words->items[*at], 0, at_limit ? 0 : 59, &minutes)) {
        ++*at;
        if (*at < words->count && is_measure(words->items[*at], "", 0, at_limit ? 0 : 59.999))
            ++*at;
    }
    return *at < words->count && text_made_of(words->items[(*at)++], letters, 1);
}

const char *compound_location_fault(const struct list *words)
{
    size_t at = 0;
    if (!take_angle(words, &at, 90, "NS"))
        return "the latitude must be like 52 22 23.5 N";
    if (!take_angle(words, &at, 180, "EW"))
        return "the longitude must be like 4 53 32 E";
    if (at == words->count || !is_measure(words->items[at++], "m", -100000, 42849672.95))
        return "the altitude must be from -100000m to 42849672.95m";
    if (words->count - at > 3)
        return "only a size and two precisions may follow the altitude";
    for (; at < words->count; at++)
        if (!is_measure(words->items[at], "m", 0, 90000000))
            return "a size or a precision must be from 0m to 90000000m";
    return NULL;
}

const char *compound_prefix_fault(struct arena *arena, const char *item)
{
    const char *family = *item == '!' ? item + 1 : item;
    const char *slash = strchr(item, '/');
    int64_t bits;
    bool is_ipv4 = text_starts(family, "1:");
    if ((is_ipv4 || text_starts(family, "2:")) && slash &&
        text_parse_number(slash + 1, 0, is_ipv4 ? 32 : 128, &bits))
        return NULL;
    return arena_format(arena, "\"%.100s\" is not like 1:192.0.2.0/24 or 2:2001:db8::/32", item);
}

/* A key may be given by its number, as key1 for alpn. */
static const char *name_of_key(const char *key)
{
    static const char *const names[] = {"mandatory", "alpn", "no-default-alpn", "port",
                                        "ipv4hint",  "ech",  "ipv6hint",        "dohpath"};
    int64_t number;
    bool is_numbered = text_starts(key, "key") &&
                       text_parse_number(key + strlen("key"), 0, COUNT(names) - 1, &number);
    return is_numbered ? names[number] : key;
}

const char *compound_service_fault(struct arena *arena, const struct list *parameters)
{
    struct list keys = {0}, needed = {0};
    int64_t port;
    for (size_t i = 0; i < parameters->count; i++) {
        const char *parameter = parameters->items[i];
        const char *key = arena_copy(arena, parameter, strcspn(parameter, "="));
        struct list values = list_split(arena, parameter + strlen(key), "=\",");
        if (!list_add_new(arena, &keys, name_of_key(key)))
            return arena_format(arena, "%.100s is given twice", key);
        if (text_equal(key, "port") &&
            (values.count != 1 || !text_parse_number(values.items[0], 0, UINT16_MAX, &port)))
            return "the port must be from 0 to 65535";
        if (text_equal(key, "no-default-alpn"))
            list_add(arena, &needed, "alpn");
        for (size_t k = 0; text_equal(key, "mandatory") && k < values.count; k++)
            list_add(arena, &needed, name_of_key(values.items[k]));
    }
    for (size_t i = 0; i < needed.count; i++)
        if (!list_has(&keys, needed.items[i]))
            return arena_format(arena, "another parameter needs %.100s, which is missing",
                                needed.items[i]);
    return NULL;
}
