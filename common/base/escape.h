/* Writing people's text into other formats so that it stays text. */
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include "common/base/buffer.h"

/* Printable ASCII: any other character becomes \u and four hex digits, or \U and eight. */
void escape_ascii(struct buffer *out, const char *text);

/* A message that may quote a file or an argument, so that it cannot drive a terminal. */
const char *escape_for_terminal(struct arena *arena, const char *text);

/* A JSON string, with its quotes, in printable ASCII. Also how the log quotes a value. */
void escape_json(struct buffer *out, const char *text);

/* An RFC 4180 field. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
void escape_csv(struct buffer *out, const char *text);

#endif
