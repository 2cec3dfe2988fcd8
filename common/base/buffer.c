#include "common/base/buffer.h"

#include <string.h>

static void move_to_larger(struct buffer *buffer, size_t capacity)
{
    char *larger = arena_allocate(buffer->arena, capacity);
    buffer->data = memcpy(larger, buffer_text(buffer), buffer->length);
    buffer->capacity = capacity;
}

void buffer_reserve(struct buffer *buffer, size_t length)
{
    if (buffer->length + length >= buffer->capacity)
        move_to_larger(buffer, buffer->length + length + 1);
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t length)
{
    if (buffer->length + length >= buffer->capacity)
        move_to_larger(buffer, 2 * buffer->length + length + 128);
    if (length > 0)
        memcpy(buffer->data + buffer->length, bytes, length);
    buffer->length += length;
    buffer->data[buffer->length] = '\0';
}

void buffer_add(struct buffer *buffer, const char *string)
{
    buffer_append(buffer, string, strlen(string));
}

void buffer_add_all(struct buffer *buffer, const char *const *strings)
{
    for (; *strings; strings++)
        buffer_add(buffer, *strings);
}

void buffer_format(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_add(buffer, arena_vformat(buffer->arena, format, arguments));
    va_end(arguments);
}

void buffer_drop(struct buffer *buffer, size_t length)
{
    if (length == 0)
        return;
    buffer->length -= length;
    memmove(buffer->data, buffer->data + length, buffer->length + 1);
}

const char *buffer_text(const struct buffer *buffer)
{
    return buffer->data ? buffer->data : "";
}

void buffer_truncate(struct buffer *buffer, size_t length)
{
    buffer->length = length;
    if (buffer->data)
        buffer->data[length] = '\0';
}
