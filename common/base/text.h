/* Small functions on strings. None depends on the locale. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "common/base/arena.h"

#define TEXT_BLANKS " \t"
#define TEXT_DIGITS "0123456789"

/* Either may be NULL, which equals only NULL. */
bool text_equal(const char *one, const char *other);

bool text_starts(const char *text, const char *prefix);

bool text_is_ascii(const char *text);

/* Whether each character is ASCII, from the space to the tilde. */
bool text_is_printable(const char *text);

/* Whether `text` has from 1 to `limit` characters, all of them in `allowed`. */
bool text_made_of(const char *text, const char *allowed, size_t limit);

/* Whether `text` has from 1 to `limit` letters, digits and `marks`. Faster than text_made_of. */
bool text_is_word(const char *text, const char *marks, size_t limit);

/* How many letters, digits and `marks` the text starts with. */
size_t text_word_length(const char *text, const char *marks);

/* Whether the byte, or any of the bytes, is a C0 control character or DEL. */
static inline bool text_is_control(char byte)
{
    return (unsigned char)byte < ' ' || byte == '\x7f';
}

bool text_has_control(const char *bytes, size_t length);

/* These three change `text` in place. */
char *text_trim(char *text);
char *text_lower(char *text);
char *text_upper(char *text);

/* A copy with `byte` in place of each `old`, which must not be empty. */
char *text_replace(struct arena *arena, const char *text, const char *old, char byte);

/* Cuts the next LF- or CRLF-ended line off `*cursor`, in place. NULL at the end of the string. */
char *text_next_line(char **cursor);

/* The place of `word`, in any letter case, in a NULL-ended array; or -1. */
int text_choice(const char *word, const char *const *choices);

/* Reads a decimal number that may have a minus sign, and nothing else. */
bool text_parse_number(const char *text, int64_t minimum, int64_t maximum, int64_t *number);

/* A decimal number, padded with zeros to `width` digits. */
char *text_number(struct arena *arena, int64_t number, int width);

/* The arguments, one after another. */
#define text_join(arena, ...) text_join_all(arena, (const char *const[]){__VA_ARGS__, NULL})
char *text_join_all(struct arena *arena, const char *const *strings);

#endif
