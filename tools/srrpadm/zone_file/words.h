/* Cuts a zone file's text into entries, and each entry into its words (RFC 1035 section 5.1). */
#ifndef ZONE_FILE_WORDS_H
#define ZONE_FILE_WORDS_H

#include "common/base/arena.h"

struct zone_word {
    const char *text; /* with its backslashes, but without enclosing quotes */
    size_t line;
    bool quoted;
};

/* One record or directive: a line, or several that parentheses join. */
struct zone_entry {
    struct zone_word *words;
    size_t count;
    size_t line;   /* the entry's first line; after a fault, the line of the fault */
    bool indented; /* an indented record has the owner of the one before it */
};

/* What is left of a text, which is cut up in place, and the number of the last line taken. */
struct zone_text {
    char *rest;
    size_t line;
};

/*
 * Takes the next entry, which has no words if it is blank or a comment. Returns NULL, or the fault.
 */
const char *zone_words_next(struct arena *arena, struct zone_text *text, struct zone_entry *entry);

/* The words' texts, with the separator between them. */
const char *zone_words_join(struct arena *arena, const struct zone_word *words, size_t count,
                            const char *separator);

/* Reads a number of seconds, or a time with units such as 1h30m, that fits in 32 bits. */
bool zone_words_parse_time(const char *text, uint32_t *seconds);

#endif
