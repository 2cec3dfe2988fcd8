/* Dates and times in UTC, as seconds since 1970. A date is the midnight that starts it. */
#ifndef BASE_DATE_H
#define BASE_DATE_H

#include "common/base/arena.h"

#define DATE_HOUR INT64_C(3600)
#define DATE_DAY INT64_C(86400)
#define DATE_LAST INT64_C(253402214400) /* 9999-12-31 */

/* Both ends belong to the range. One that is not given holds every time. */
struct date_range {
    bool given;
    int64_t from, to;
};

bool date_in_range(struct date_range range, int64_t time);

/* Whether some of the time from `start` to just before `end` is in the range. An `end` of 0 is
 * none. */
bool date_range_meets(struct date_range range, int64_t start, int64_t end);

enum date_reading {
    DATE_VALID,
    DATE_MALFORMED,  /* not YYYY-MM-DD */
    DATE_IMPOSSIBLE, /* such as 30 February */
};

enum date_reading date_parse(const char *text, int64_t *date);

/* Reads YYYY-MM-DDTHH:MM:SSZ. */
bool date_parse_time(const char *text, int64_t *time);

/* YYYY-MM-DD. */
char *date_format(struct arena *arena, int64_t time);

/* YYYY-MM-DDTHH:MM:SSZ. */
char *date_format_time(struct arena *arena, int64_t time);

/* YYYY-MM-DD HH:MM:SS, then `suffix`. */
char *date_format_spaced(struct arena *arena, int64_t time, const char *suffix);

/* The midnight that starts the time's day. */
int64_t date_of(int64_t time);
int64_t date_year(int64_t time);

/* The same day of a later month, or that month's last day if it is shorter. */
int64_t date_add_months(int64_t date, int64_t months);

/* The largest number of months that date_add_months can add to `from` without passing `to`. */
int64_t date_months_between(int64_t from, int64_t to);

/* Seconds on a clock that never jumps, for deadlines and durations. */
double date_monotonic(void);

#endif
