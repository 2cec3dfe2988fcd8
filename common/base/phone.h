/* Telephone numbers, in the form of RFC 5733: +64.44721600, and then x and an extension if there is
 * one. */
#ifndef BASE_PHONE_H
#define BASE_PHONE_H

#include "common/base/arena.h"

/* The number in that form, also if it is typed as +64 4 472-1600 ext. 12 or +6444721600; or NULL.
 */
const char *phone_parse(struct arena *arena, const char *text);

#endif
