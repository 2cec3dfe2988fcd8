/*
 * Reads and writes keys in an open environment. These are the functions of the same names in struct
 * store_backend. The first write begins the library's transaction, which the caller ends.
 */
#ifndef BERKELEY_TABLES_H
#define BERKELEY_TABLES_H

#include "common/store/backend.h"

/* The value, in `arena`; or NULL. */
const char *berkeley_get(struct store *store, struct arena *arena, enum store_file file,
                         const char *key);

/* A NULL value deletes the key. */
void berkeley_put(struct store *store, enum store_file file, const char *key, const char *value);

/* Adds the keys within the bounds, and their values, to `rows`. */
void berkeley_scan(struct store *store, struct arena *arena, enum store_file file,
                   const struct store_bounds *bounds, struct store_rows *rows);

/* The counter behind cluster ids, which is kept under a key of its own and starts at 0. */
int64_t berkeley_last_number(struct store *store, struct arena *arena);
int64_t berkeley_next_number(struct store *store, struct arena *arena);
void berkeley_set_last_number(struct store *store, struct arena *arena, int64_t number);

#endif
