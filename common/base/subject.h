/* The subject of an X.509 certificate, as text. */
#ifndef BASE_SUBJECT_H
#define BASE_SUBJECT_H

#include "common/base/arena.h"

/*
 * The subject in one spelling, however stunnel or a version of openssl printed it; or NULL if it
 * does not start with TYPE=. These three are the same:
 *
 *     subject=O = "Alpha, Inc.", CN = alpha
 *     subject=O=Alpha, Inc., CN=alpha
 *     /O=Alpha, Inc./CN=alpha
 *
 * stunnel quotes each value that has a comma or a plus sign, so no certificate can pass off one
 * value as two.
 */
const char *subject_normalize(struct arena *arena, const char *text);

#endif
