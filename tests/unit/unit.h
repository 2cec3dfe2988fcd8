/* What the cmocka programs share. Each test_NAME.c is one program, which tests/run starts. */
#ifndef UNIT_UNIT_H
#define UNIT_UNIT_H

#include "common/base/arena.h"

#include <setjmp.h>

#include <cmocka.h>

/* Freed when the program ends. */
extern struct arena *const arena;

#define TEST(name) static void name(void **state __attribute__((unused)))

/* As assert_string_equal, but either may be NULL. */
#define assert_text(actual, expected) assert_string_equal(unit_show(actual), unit_show(expected))
const char *unit_show(const char *text);

/* Fails unless `text` has `part` in it. */
#define assert_has(text, part) assert_string_equal(unit_find(text, part), part)
const char *unit_find(const char *text, const char *part);

/* A copy that a parser may cut up. */
char *unit_copy(const char *text);

/* Midnight of a valid YYYY-MM-DD. */
int64_t unit_date(const char *text);

/* A new, empty folder, and its removal with all in it. */
const char *unit_make_folder(void);
void unit_remove_folder(const char *folder);

#endif
