/* Writing people's text into other formats so that it stays text. */
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include "common/base/buffer.h"

/* Printable ASCII: any other character becomes \u and four hex digits, or \U and eight. */
void escape_ascii(struct buffer *out, const char *text);

/* As escape_ascii does, and a backslash is escaped too, so that escape_undo gives the text back. */
void escape_reversibly(struct buffer *out, const char *text);

/* Turns the escapes of escape_ascii into UTF-8. Any other backslash stays as it is. */
const char *escape_undo(struct arena *arena, const char *text);

/* Text for people to read: only what unicode_is_control names becomes \u and four hex digits. */
const char *escape_controls(struct arena *arena, const char *text);

/* A JSON string, with its quotes, in printable ASCII. Also how the log quotes a value. */
void escape_json(struct buffer *out, const char *text);

/* Text for HTML, in an element or a quoted attribute. Controls are as escape_controls has them. */
void escape_html(struct buffer *out, const char *text);

/* An RFC 4180 field. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
void escape_csv(struct buffer *out, const char *text);

#endif
