/* DS records as text: TAG ALGORITHM TYPE DIGEST. */
#ifndef DNS_DS_H
#define DNS_DS_H

#include "common/base/arena.h"

/* How many hexadecimal digits a digest of this type has; 0 for a type that is not assigned. */
size_t ds_digest_digits(size_t type);

/* The record in its stored spelling; or NULL, with what is wrong in `fault`. */
const char *ds_parse(struct arena *arena, const char *text, const char **fault);

#endif
