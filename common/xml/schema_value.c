#include "common/xml/schema_value.h"

#include "common/base/date.h"
#include "common/base/text.h"

#include <string.h>

#define DATE_LENGTH (sizeof "2000-01-01" - 1)
#define CLOCK_LENGTH (sizeof "T00:00:00" - 1)
#define LARGEST_OFFSET (14 * DATE_HOUR)

/* Reads THH:MM:SS, which is all of `text`, as seconds from midnight. */
static bool parse_clock(struct arena *arena, const char *text, int64_t *seconds)
{
    return date_parse_time(text_join(arena, "1970-01-01", text, "Z"), seconds);
}

/* Reads nothing, Z, +HH:MM or -HH:MM. */
static bool parse_offset(struct arena *arena, const char *text, int64_t *offset)
{
    if (!*text || text_equal(text, "Z"))
        return true;
    if ((*text != '+' && *text != '-') ||
        !parse_clock(arena, text_join(arena, "T", text + 1, ":00"), offset) ||
        *offset > LARGEST_OFFSET)
        return false;
    if (*text == '-')
        *offset = -*offset;
    return true;
}

/* Returns what follows the time of day and its fraction, if there is one. NULL for a bad one. */
static const char *read_clock(struct arena *arena, const char *text, int64_t *seconds)
{
    if (*text != 'T')
        return text;
    if (strlen(text) < CLOCK_LENGTH ||
        !parse_clock(arena, arena_copy(arena, text, CLOCK_LENGTH), seconds))
        return NULL;
    text += CLOCK_LENGTH;
    size_t digits = *text == '.' ? strspn(text + 1, TEXT_DIGITS) : 0;
    return digits ? text + 1 + digits : text;
}

bool xml_parse_time(struct arena *arena, const char *text, struct xml_time *time)
{
    *time = (struct xml_time){0};
    if (strlen(text) < DATE_LENGTH ||
        date_parse(arena_copy(arena, text, DATE_LENGTH), &time->date) != DATE_VALID)
        return false;
    const char *zone = read_clock(arena, text + DATE_LENGTH, &time->second);
    return zone && parse_offset(arena, zone, &time->offset);
}

bool xml_parse_boolean(const char *text, bool *value)
{
    *value = text_equal(text, "1") || text_equal(text, "true");
    return *value || text_equal(text, "0") || text_equal(text, "false");
}
