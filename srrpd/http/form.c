#include "srrpd/http/form.h"

#include "common/base/text.h"
#include "common/base/url.h"

#include <string.h>

/* A % that two hexadecimal digits do not follow stays as it is. */
static const char *decode(struct arena *arena, const char *at, const char *end, size_t *length)
{
    unsigned char *decoded = arena_allocate(arena, (size_t)(end - at) + 1);
    for (*length = 0; at < end; at++) {
        int byte = *at == '+' ? ' ' : (unsigned char)*at;
        int escaped = end - at > 2 ? url_escaped_byte(at) : -1;
        if (escaped >= 0) {
            byte = escaped;
            at += 2;
        }
        decoded[(*length)++] = (unsigned char)byte;
    }
    return (const char *)decoded;
}

/* A name is a string, so a NUL in it would cut it short and make it another field's. */
static const char *decode_name(struct arena *arena, const char *at, const char *end)
{
    size_t length;
    const char *name = decode(arena, at, end, &length);
    return strlen(name) == length ? name : text_join(arena, name, "%00");
}

static struct form_field read_field(struct arena *arena, const char *bytes, size_t length)
{
    const char *end = bytes + length;
    const char *equals = memchr(bytes, '=', length);
    struct form_field field = {.name = decode_name(arena, bytes, equals ? equals : end)};
    field.value = decode(arena, equals ? equals + 1 : end, end, &field.length);
    return field;
}

size_t form_read(struct arena *arena, const char *bytes, size_t length, struct form_field *fields,
                 size_t limit)
{
    size_t count = 0;
    for (size_t start = 0; start < length && count < limit;) {
        const char *separator = memchr(bytes + start, '&', length - start);
        size_t end = separator ? (size_t)(separator - bytes) : length;
        if (end > start)
            fields[count++] = read_field(arena, bytes + start, end - start);
        start = end + 1;
    }
    return count;
}

static void add_escaped(struct buffer *out, const char *text)
{
    static const char digits[] = "0123456789abcdef";
    for (;;) {
        size_t plain = text_word_length(text, "-_");
        buffer_append(out, text, plain);
        unsigned char byte = (unsigned char)text[plain];
        if (!byte)
            return;
        buffer_append(out, (char[]){'%', digits[byte >> 4], digits[byte & 15]}, 3);
        text += plain + 1;
    }
}

static size_t escaped_length(const char *text)
{
    size_t length = 0;
    for (;;) {
        size_t plain = text_word_length(text, "-_");
        if (!text[plain])
            return length + plain;
        length += plain + strlen("%00");
        text += plain + 1;
    }
}

size_t form_length(const struct form_field *fields, size_t count)
{
    size_t length = 0;
    for (size_t i = 0; i < count; i++)
        length += (i > 0) + escaped_length(fields[i].name) + strlen("=") +
                  escaped_length(fields[i].value);
    return length;
}

void form_write(struct buffer *out, const struct form_field *fields, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        buffer_add(out, i > 0 ? "&" : "");
        add_escaped(out, fields[i].name);
        buffer_add(out, "=");
        add_escaped(out, fields[i].value);
    }
}
