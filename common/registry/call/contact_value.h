/*
 * Reads the values of contacts, and of a registrar's public details, into their stored forms. Like
 * value.h, it needs no store. A refusal names the field, but never repeats its personal data.
 */
#ifndef CALL_CONTACT_VALUE_H
#define CALL_CONTACT_VALUE_H

#include "common/registry/call/call.h"

/* Adds the stored form of `text` to a field's values. A text that is blank adds nothing. */
bool contact_value_parse(struct call *call, enum contact_field field, const char *what,
                         const char *text, struct list *values);

/* The most characters that one of the field's values may have. */
size_t contact_value_limit(enum contact_field field);

/* Returns whether RFC 5733 requires the field. */
bool contact_value_is_required(enum contact_field field);

bool contact_value_is_ascii(const struct list *values);

/* Returns whether the text is 3 to 16 printable ASCII characters, with no space. */
bool contact_value_is_id(const char *text);

/* The id as it is stored; or NULL, having refused the call. */
const char *contact_value_parse_id(struct call *call, const char *what, const char *text);

/* Adds a bit to `fields` for each field that the text names, with blanks or commas between. */
bool contact_value_parse_fields(struct call *call, const char *what, const char *text,
                                int64_t *fields);

/* The limits of RFC 5730's identifiers. */
#define CONTACT_ID_LEAST 3
#define CONTACT_ID_MOST 16

#endif
