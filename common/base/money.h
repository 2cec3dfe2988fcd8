/* Money is a whole number of hundredths, and is written with two decimals. */
#ifndef BASE_MONEY_H
#define BASE_MONEY_H

#include "common/base/arena.h"

/* The largest amount, and the largest balance either way. */
#define MONEY_MAXIMUM INT64_C(99999999999999999)

/* Reads 12, 12.5 or -12.50. */
bool money_parse(const char *text, int64_t *amount);

const char *money_format(struct arena *arena, int64_t amount);

#endif
