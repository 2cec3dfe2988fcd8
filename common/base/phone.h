/* Telephone numbers in the form of RFC 5733, +64.44721600, and with an extension as in x12. */
#ifndef BASE_PHONE_H
#define BASE_PHONE_H

#include "common/base/arena.h"

#define PHONE_EXTENSION_LIMIT 10 /* digits */

/*
 * The number in that form, also if it is typed as +64 4 472-1600 ext. 12, (+64) 44721600 or
 * 006444721600; or NULL. No country's numbering plan is known, so only the form is checked.
 */
const char *phone_parse(struct arena *arena, const char *text);

/* Whether the text is a number exactly as RFC 5733 writes it, which is without an extension. */
bool phone_is_exact(const char *text);

/* The tel: URI (RFC 3966) of a number; or NULL if phone_parse does not take it. */
const char *phone_to_uri(struct arena *arena, const char *text);

#endif
