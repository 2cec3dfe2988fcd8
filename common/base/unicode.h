/* Character encodings. Inside the programs, text is UTF-8. */
#ifndef BASE_UNICODE_H
#define BASE_UNICODE_H

#include "common/base/buffer.h"

#define UNICODE_BOM "\xef\xbb\xbf"

/* Reads one character and moves past it. A byte that is not UTF-8 is read as ISO-8859-1. */
uint32_t unicode_next(const char **text);

/* How many characters the text has. */
size_t unicode_length(const char *text);

/* The text's first `limit` characters, or the text itself if it has no more. */
const char *unicode_cut(struct arena *arena, const char *text, size_t limit);

/* Appends one character, in UTF-8. */
void unicode_add(struct buffer *out, uint32_t character);

/* `text` if it is UTF-8; otherwise all of it converted from ISO-8859-1. */
const char *unicode_from_unknown(struct arena *arena, const char *text);

/* By a file's first bytes: where each UTF-16 unit has its high byte, 0 or 1; -1 if not UTF-16. */
int unicode_utf16_high_byte(const void *start, size_t length);

/*
 * Appends an even number of bytes of UTF-16, as UTF-8. `lead` starts as 0, and carries the first
 * half of a surrogate pair over to the next call.
 */
void unicode_add_utf16(struct buffer *out, const void *start, size_t length, int high_byte,
                       uint32_t *lead);

/*
 * A text file's bytes as a string with LF line ends and no byte-order mark. UTF-16 becomes UTF-8;
 * other bytes stay as they are. A closing NUL or Ctrl-Z is dropped. NULL if the file is not text.
 */
char *unicode_decode_file(struct arena *arena, const char *bytes, size_t length);

/*
 * Whether the character can break a line, drive a terminal or turn the text after it around: C0 and
 * C1 controls, line and paragraph separators, and bidirectional embeddings, overrides and isolates.
 */
bool unicode_is_control(uint32_t character);
bool unicode_has_control(const char *text);

/* Removes blanks from both ends, in place. That includes the invisible ones of pasted text. */
char *unicode_trim(char *text);

#endif
