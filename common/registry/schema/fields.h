/* What the files that describe tables share: the tests of a value, and shorthand for a field. */
#ifndef SCHEMA_FIELDS_H
#define SCHEMA_FIELDS_H

#include "common/registry/call/contact_value.h"
#include "common/registry/schema/table.h"

/* A name in its stored form. */
bool field_is_name(struct arena *arena, const char *text);

/* The same, or "." for the root. */
bool field_is_zone_name(struct arena *arena, const char *text);
/* Printable ASCII with no space, which is what one part of a key may hold. */
bool field_is_word(struct arena *arena, const char *text);
bool field_is_registrar_id(struct arena *arena, const char *text);
bool field_is_contact_id(struct arena *arena, const char *text);
bool field_is_hash(struct arena *arena, const char *text);
bool field_is_address(struct arena *arena, const char *text);

#define REGISTRAR_ID_LIMIT 64

extern const char *const field_flag_words[];

/* For a list of fields, which defines RECORD as the name of its struct. */
#define AT(kind, member) .type = FIELD_##kind, .offset = offsetof(struct RECORD, member)
#define REQUIRED .required = true
#define FLAG(member) AT(CHOICE, member), .choices = field_flag_words
#define NAME(member) AT(TEXT, member), REQUIRED, .valid = field_is_name
#define HASH(member) AT(TEXT, member), .secret = true, .valid = field_is_hash
#define REGISTRAR(member) "registrar-id", AT(TEXT, member), REQUIRED, .valid = field_is_registrar_id
#define LAST_EVENT "last-event", AT(NUMBER, record.last_event)
/* Not required, since a record of format 1 is read, and then given one. `check` asks for it. */
#define ROID "roid", AT(TEXT, roid), .valid = field_is_word

#endif
