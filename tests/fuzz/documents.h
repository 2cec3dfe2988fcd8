/* Strict readers of what RDAP sends, which share no code with its writers. A fault aborts. */
#ifndef FUZZ_DOCUMENTS_H
#define FUZZ_DOCUMENTS_H

#include "tests/fuzz/fuzz.h"

/* Requires UTF-8 with no control character but the line feed. */
void documents_check_text(const char *text);

/*
 * Requires one JSON object, in which no object repeats a name. Returns its member errorCode, or 0
 * if it has none.
 */
long documents_check_json(struct arena *arena, const char *text);

/* Requires a page that has only its own tags and attributes, properly nested, and safe links. */
void documents_check_page(struct arena *arena, const char *text);

#endif
