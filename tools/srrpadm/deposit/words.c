#include "tools/srrpadm/deposit/words.h"

#include "common/base/text.h"

#include <string.h>

#define LAPSED "lapsed"
#define HELD "hold: "
#define LAPSED_AND_HELD LAPSED "; " HELD

const char *const deposit_type_words[] = {"FULL", "DIFF", "INCR", NULL};

const char *deposit_format_hold(struct arena *arena, struct deposit_hold hold)
{
    if (hold.lapsed)
        return hold.reason ? text_join(arena, LAPSED_AND_HELD, hold.reason) : LAPSED;
    if (hold.reason && (text_starts(hold.reason, LAPSED) || text_starts(hold.reason, HELD)))
        return text_join(arena, HELD, hold.reason);
    return hold.reason;
}

struct deposit_hold deposit_parse_hold(const char *text)
{
    if (text_equal(text, LAPSED))
        return (struct deposit_hold){.lapsed = true};
    if (text_starts(text, LAPSED_AND_HELD))
        return (struct deposit_hold){.lapsed = true, .reason = text + strlen(LAPSED_AND_HELD)};
    if (text_starts(text, HELD))
        return (struct deposit_hold){.reason = text + strlen(HELD)};
    return (struct deposit_hold){.reason = *text ? text : NULL};
}
