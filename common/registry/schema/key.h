/*
 * The parts that keys are made of. A key is one or more parts with spaces between: a name with its
 * labels reversed, a number of 12 digits, or a word. Each table's file builds its own keys and
 * ranges from these, and nothing outside this folder takes a key apart by hand.
 */
#ifndef SCHEMA_KEY_H
#define SCHEMA_KEY_H

#include "common/store/store.h"

#define KEY_NUMBER_LIMIT INT64_C(999999999999)

/* The keys of one table or index that start with `prefix`. */
struct range {
    const struct store_table *table;
    const char *prefix;
};

/* A number or a time, padded so that it sorts as text. */
const char *key_of_number(struct arena *arena, int64_t number);

/* The parts, with spaces between. */
#define key_join(arena, ...) key_join_all(arena, (const char *const[]){__VA_ARGS__, NULL})
const char *key_join_all(struct arena *arena, const char *const *parts);

/* Every key of a table or an index. */
struct range range_whole(const struct store_table *table);

/* The keys whose first parts are exactly `parts`. */
struct range range_under(struct arena *arena, const struct store_table *table, const char *parts);

/* The keys whose first part is `name`, or a name below it. */
struct range range_within(struct arena *arena, const struct store_table *table, const char *name);

/* The key that a word, a name or a number has, or would have, as the last part in this range. */
const char *range_key_of_word(struct arena *arena, struct range range, const char *word);
const char *range_key_of_name(struct arena *arena, struct range range, const char *name);
const char *range_key_of_number(struct arena *arena, struct range range, int64_t number);

/* The first part of a key. In an index, it is what the index sorts by. */
const char *key_first_name(struct arena *arena, const char *key);
int64_t key_first_number(const char *key);

/* The last part of a key. In an index, it names the record. */
const char *key_last_word(const char *key);
const char *key_last_name(struct arena *arena, const char *key);
int64_t key_last_number(const char *key);

/* The key without `count` of its parts, from the one at `first`. Parts are counted from 0. */
const char *key_without(struct arena *arena, const char *key, size_t first, size_t count);

#endif
