/* How often something is repeated. */
#ifndef BASE_FREQUENCY_H
#define BASE_FREQUENCY_H

#include "common/base/arena.h"

/* At most one of the two is not 0. */
struct frequency {
    int64_t seconds, months;
};

/* Reads HH:MM:SS, or a number and a unit from second to year, such as "15 minutes" or "1 Day". */
bool frequency_parse(struct arena *arena, const char *text, struct frequency *frequency);

/*
 * The earliest of `first` and its repeats that is later than `after`; or 0 if the calendar ends
 * before it. Months are counted from `first_day`, the date that `first` has in its own time zone,
 * so a short month does not move the later repeats. The frequency must not be zero.
 */
int64_t frequency_next(struct frequency frequency, int64_t first, int64_t first_day, int64_t after);

#endif
