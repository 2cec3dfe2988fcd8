#include "common/base/subject.h"

#include "common/base/buffer.h"
#include "common/base/text.h"

#include <stdlib.h>
#include <string.h>

#define PREFIX "subject="
#define TYPE_MARKS "-._"
#define ESCAPABLE ",+\"\\<>;#=/ "

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " ");
}

/* Whether the text starts with a type and its equals sign, such as "CN = ". */
static bool starts_part(const char *text)
{
    text = skip_spaces(text);
    size_t length = text_word_length(text, TYPE_MARKS);
    return length > 0 && *skip_spaces(text + length) == '=';
}

/* A separator with no type after it belongs to the value, as in "Alpha, Inc.". */
static bool ends_value(const char *text, char separator)
{
    return !*text || ((*text == separator || *text == '+') && starts_part(text + 1));
}

/* Adds one byte of a value, which may be written as an escape. Returns what follows it. */
static const char *read_byte(struct buffer *value, const char *at)
{
    if (*at != '\\') {
        buffer_append(value, at, 1);
        return at + 1;
    }
    /* openssl writes each byte of UTF-8 as \C3 or \xC3, and stunnel leaves it as it is. */
    const char *digits = at + 1 + (at[1] == 'x');
    if (*digits >= '8' && strspn(digits, TEXT_DIGITS "ABCDEF") >= 2) {
        char byte = (char)strtol(arena_copy(value->arena, digits, 2), NULL, 16);
        buffer_append(value, &byte, 1);
        return digits + 2;
    }
    if (at[1] && strchr(ESCAPABLE, at[1]))
        at++;
    buffer_append(value, at, 1);
    return at + 1;
}

/* Returns what follows the value; or NULL if quotes do not enclose all of it. */
static const char *read_quoted_value(struct buffer *value, const char *at, char separator)
{
    if (*at++ != '"')
        return NULL;
    while (*at && *at != '"')
        at = read_byte(value, at);
    if (!*at || !ends_value(skip_spaces(at + 1), separator))
        return NULL;
    return skip_spaces(at + 1);
}

/* Returns what follows the value. */
static const char *read_value(struct buffer *value, const char *at, char separator)
{
    const char *rest = read_quoted_value(value, at, separator);
    if (rest)
        return rest;
    buffer_drop(value, value->length);
    while (!ends_value(skip_spaces(at), separator))
        at = read_byte(value, at);
    return skip_spaces(at);
}

/* Spaces beside an equals sign are left out, as they are in the subjects that are stored. */
static void write_value(struct buffer *out, const char *value)
{
    struct buffer written = {.arena = out->arena};
    for (const char *at = value; *at; at++) {
        bool after_equals = written.length > 0 && written.data[written.length - 1] == '=';
        if (*at == ' ' && (after_equals || *skip_spaces(at) == '='))
            continue;
        if (*at == '"' || *at == '\\')
            buffer_add(&written, "\\");
        buffer_append(&written, at, 1);
    }
    const char *text = buffer_text(&written);
    bool has_outer_space = *text == ' ' || (*text && text[written.length - 1] == ' ');
    const char *quote = has_outer_space || strpbrk(text, ",+") ? "\"" : "";
    buffer_join(out, quote, text, quote);
}

const char *subject_normalize(struct arena *arena, const char *text)
{
    const char *at = skip_spaces(text_starts(text, PREFIX) ? text + strlen(PREFIX) : text);
    char separator = ',';
    if (*at == '/')
        separator = *at++;
    if (!starts_part(at))
        return NULL;
    struct buffer normal = {.arena = arena};
    while (*at) {
        struct buffer value = {.arena = arena};
        at = skip_spaces(at);
        buffer_append(&normal, at, text_word_length(at, TYPE_MARKS));
        buffer_add(&normal, "=");
        at = read_value(&value, skip_spaces(strchrnul(at, '=') + 1), separator);
        write_value(&normal, buffer_text(&value));
        if (*at)
            buffer_add(&normal, *at++ == '+' ? "+" : ",");
    }
    return buffer_text(&normal);
}
