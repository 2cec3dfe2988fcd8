/* The one writer of JSON. It places the commas, and writes printable ASCII whatever it is given. */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include "common/base/buffer.h"
#include "common/base/list.h"

/* Start with `{.out = buffer}`. */
struct json {
    struct buffer *out;
    bool spaced;      /* a space follows each colon and comma */
    bool needs_comma; /* a value has just ended */
};

void json_begin_object(struct json *json);
void json_end_object(struct json *json);
void json_begin_array(struct json *json);
void json_end_array(struct json *json);

/* Writes a member's name. Its value comes next. */
void json_name(struct json *json, const char *name);

/* NULL is written as null. */
void json_string(struct json *json, const char *text);
void json_number(struct json *json, int64_t number);
void json_boolean(struct json *json, bool value);

/* An array of strings. */
void json_strings(struct json *json, const struct list *texts);

/* Begin a member whose value is an array, or an object. */
void json_begin_array_member(struct json *json, const char *name);
void json_begin_object_member(struct json *json, const char *name);

/* A member whose value is a string, or null. */
void json_member(struct json *json, const char *name, const char *text);

#endif
