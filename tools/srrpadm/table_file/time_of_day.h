/* The time of day beside a date: 14:30, 2:30:15 PM, 14:30:15.250+13:00, 14:30 CET. */
#ifndef TABLE_FILE_TIME_OF_DAY_H
#define TABLE_FILE_TIME_OF_DAY_H

#include "common/base/common.h"

/*
 * Overwrites the time in a lower-case text with spaces. `seconds` is what to add to the date for
 * UTC, and is 0 if the text has no time. Returns false if the time is malformed.
 */
bool time_of_day_cut(char *text, int64_t *seconds);

#endif
