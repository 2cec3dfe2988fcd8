#include "common/base/frequency.h"

#include "common/base/date.h"

#include "common/base/text.h"

#include <string.h>

#define COUNT_LIMIT 999999

static const struct {
    const char *name;
    struct frequency length;
} units[] = {
    {"second", {.seconds = 1}},
    {"minute", {.seconds = 60}},
    {"hour", {.seconds = DATE_HOUR}},
    {"day", {.seconds = DATE_DAY}},
    {"week", {.seconds = 7 * DATE_DAY}},
    {"month", {.months = 1}},
    {"year", {.months = 12}},
};

/* `rest` is what follows the hours. */
static bool parse_clock(struct arena *arena, int64_t hours, const char *rest,
                        struct frequency *frequency)
{
    int64_t seconds;
    if (!date_parse_time(text_join(arena, "1970-01-01T00", rest, "Z"), &seconds))
        return false;
    *frequency = (struct frequency){.seconds = hours * DATE_HOUR + seconds};
    return true;
}

static bool parse_unit(struct arena *arena, int64_t count, const char *rest,
                       struct frequency *frequency)
{
    const char *unit = text_lower(text_trim(arena_string(arena, rest)));
    for (size_t i = 0; i < COUNT(units); i++) {
        if (text_equal(unit, units[i].name) ||
            text_equal(unit, text_join(arena, units[i].name, "s"))) {
            *frequency =
                (struct frequency){count * units[i].length.seconds, count * units[i].length.months};
            return true;
        }
    }
    return false;
}

bool frequency_parse(struct arena *arena, const char *text, struct frequency *frequency)
{
    size_t digits = strspn(text, TEXT_DIGITS);
    int64_t count;
    if (!text_parse_number(arena_copy(arena, text, digits), 0, COUNT_LIMIT, &count))
        return false;
    if (text[digits] == ':')
        return parse_clock(arena, count, text + digits, frequency);
    return parse_unit(arena, count, text + digits, frequency);
}

int64_t frequency_next(struct frequency frequency, int64_t first, int64_t first_day, int64_t after)
{
    if (after < first)
        return first;
    int64_t next;
    if (frequency.months) {
        int64_t shift = first - first_day;
        int64_t repeats = date_months_between(first_day, after - shift) / frequency.months + 1;
        next = date_add_months(first_day, repeats * frequency.months) + shift;
    } else {
        next = first + ((after - first) / frequency.seconds + 1) * frequency.seconds;
    }
    return next <= DATE_LAST ? next : 0;
}
