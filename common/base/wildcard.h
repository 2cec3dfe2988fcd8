/* Patterns in which ? is any one character, * is any run of them, and letter case does not count.
 */
#ifndef BASE_WILDCARD_H
#define BASE_WILDCARD_H

#include "common/base/arena.h"

bool wildcard_is_in(const char *pattern);

/* A NULL pattern matches everything, and a NULL text is an empty one. */
bool wildcard_match(const char *pattern, const char *text);

/* For domain names: a wildcard matches no dot, except for a * at the very start. */
bool wildcard_match_name(const char *pattern, const char *name);

#endif
