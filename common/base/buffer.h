/* Growing bytes, in an arena. Start with `struct buffer buffer = {.arena = arena}`. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "common/base/arena.h"

struct buffer {
    struct arena *arena;
    char *data; /* NULL until something is added; then always followed by a NUL */
    size_t length, capacity;
};

/* Makes room for this much more. A buffer that grows by itself leaves its smaller copies in the
 * arena. */
void buffer_reserve(struct buffer *buffer, size_t length);

void buffer_append(struct buffer *buffer, const void *bytes, size_t length);
void buffer_add(struct buffer *buffer, const char *string);

/* Inline, since a writer of JSON adds hundreds of single marks to each answer. */
static inline void buffer_add_byte(struct buffer *buffer, char byte)
{
    if (buffer->length + 1 >= buffer->capacity) {
        buffer_append(buffer, &byte, 1);
        return;
    }
    buffer->data[buffer->length++] = byte;
    buffer->data[buffer->length] = '\0';
}

void buffer_format(struct buffer *buffer, const char *format, ...) PRINTF(2, 3);

/* Adds each string in turn. Cheaper than buffer_format. */
#define buffer_join(buffer, ...) buffer_add_all(buffer, (const char *const[]){__VA_ARGS__, NULL})
void buffer_add_all(struct buffer *buffer, const char *const *strings);

/* Removes the first `length` bytes. */
void buffer_drop(struct buffer *buffer, size_t length);

/* Keeps only the first `length` bytes, which the buffer must have. */
void buffer_truncate(struct buffer *buffer, size_t length);

/* The content as a string; never NULL. */
const char *buffer_text(const struct buffer *buffer);

#endif
