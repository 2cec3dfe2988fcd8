/* Encrypts text that the store must keep, but that its readers must not see. */
#ifndef BASE_SEAL_H
#define BASE_SEAL_H

#include "common/base/list.h"
#include "common/base/secret.h"

/* The sealed text, as lines of base64. `key` has SECRET_KEY_SIZE bytes. */
struct list seal_text(struct arena *arena, const unsigned char *key, const char *text);

/* The text; or NULL if `key` is NULL or another one, or the lines have been altered. */
const char *seal_open(struct arena *arena, const unsigned char *key, const struct list *lines);

#endif
