/* The fields of a form, as application/x-www-form-urlencoded has them. */
#ifndef HTTP_FORM_H
#define HTTP_FORM_H

#include "common/base/buffer.h"

#define FORM_TYPE "application/x-www-form-urlencoded"

struct form_field {
    const char *name;
    const char *value; /* any bytes, and then a NUL */
    size_t length;
};

/* Decodes the first `limit` fields into `fields`, and returns how many it decoded. */
size_t form_read(struct arena *arena, const char *bytes, size_t length, struct form_field *fields,
                 size_t limit);

/*
 * Writes fields whose values are strings. All but letters, digits, - and _ are escaped, in
 * lower-case hexadecimal. form_length says beforehand how many bytes that takes.
 */
void form_write(struct buffer *out, const struct form_field *fields, size_t count);
size_t form_length(const struct form_field *fields, size_t count);

#endif
