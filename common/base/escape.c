#include "common/base/escape.h"

#include "common/base/text.h"
#include "common/base/unicode.h"

#include <stdlib.h>
#include <string.h>

/* The printable characters that must be escaped all the same. */
struct special {
    char one, other; /* NUL for none */
};
#define SPECIAL_IN_JSON ((struct special){'"', '\\'})

/* Copies the printable ASCII at the start of `*text`, up to a special character. */
static inline void copy_plain(struct buffer *out, const char **text, struct special special)
{
    const char *end = *text;
    while (*end >= ' ' && *end <= '~' && *end != special.one && *end != special.other)
        end++;
    buffer_append(out, *text, (size_t)(end - *text));
    *text = end;
}

static void write_ascii(struct buffer *out, const char *text, struct special special)
{
    for (copy_plain(out, &text, special); *text; copy_plain(out, &text, special)) {
        uint32_t character = unicode_next(&text);
        if (character > 0xffff)
            buffer_format(out, "\\U%08x", character);
        else
            buffer_format(out, "\\u%04x", character);
    }
}

void escape_ascii(struct buffer *out, const char *text)
{
    write_ascii(out, text, (struct special){0});
}

void escape_reversibly(struct buffer *out, const char *text)
{
    write_ascii(out, text, (struct special){.one = '\\'});
}

/* Reads an escape and moves past it. Returns 0, and stays, if no character is escaped there. */
static uint32_t read_escape(struct arena *arena, const char **text)
{
    if (!text_starts(*text, "\\u") && !text_starts(*text, "\\U"))
        return 0;
    const char *digits = *text + strlen("\\u");
    size_t length = (*text)[1] == 'u' ? 4 : 8;
    if (strspn(digits, TEXT_DIGITS "abcdefABCDEF") < length)
        return 0;
    unsigned long character = strtoul(arena_copy(arena, digits, length), NULL, 16);
    bool is_surrogate = character >= 0xd800 && character <= 0xdfff;
    if (character == 0 || character > 0x10ffff || is_surrogate)
        return 0;
    *text = digits + length;
    return (uint32_t)character;
}

const char *escape_undo(struct arena *arena, const char *text)
{
    struct buffer out = {.arena = arena};
    while (*text) {
        uint32_t character = read_escape(arena, &text);
        if (character)
            unicode_add(&out, character);
        else
            buffer_append(&out, text++, 1);
    }
    return buffer_text(&out);
}

void escape_json(struct buffer *out, const char *text)
{
    buffer_add_byte(out, '"');
    for (copy_plain(out, &text, SPECIAL_IN_JSON); *text; copy_plain(out, &text, SPECIAL_IN_JSON)) {
        uint32_t character = unicode_next(&text);
        if (character == '"' || character == '\\')
            buffer_format(out, "\\%c", (char)character);
        else if (character > 0xffff)
            buffer_format(out, "\\u%04x\\u%04x", 0xd800 + ((character - 0x10000) >> 10),
                          0xdc00 + (character & 0x3ff));
        else
            buffer_format(out, "\\u%04x", character);
    }
    buffer_add_byte(out, '"');
}

void escape_csv(struct buffer *out, const char *text)
{
    char first = text[strspn(text, " ")];
    bool formula = first && strchr("=+-@\t\r", first);
    /* A semicolon separates fields in many locales' spreadsheets. */
    bool quoted = formula || strpbrk(text, "\",;\t\r\n");
    buffer_join(out, quoted ? "\"" : "", formula ? "'" : "");
    for (; *text; text++) {
        if (*text == '"')
            buffer_add(out, "\"\"");
        else
            buffer_append(out, text, 1);
    }
    buffer_add(out, quoted ? "\"" : "");
}

const char *escape_controls(struct arena *arena, const char *text)
{
    if (!unicode_has_control(text))
        return text;
    struct buffer line = {.arena = arena};
    while (*text) {
        const char *start = text;
        uint32_t character = unicode_next(&text);
        if (unicode_is_control(character))
            buffer_format(&line, "\\u%04x", character);
        else
            buffer_append(&line, start, (size_t)(text - start));
    }
    return buffer_text(&line);
}

void escape_html(struct buffer *out, const char *text)
{
    text = escape_controls(out->arena, unicode_from_unknown(out->arena, text));
    for (;;) {
        size_t plain = strcspn(text, "&<>\"'");
        buffer_append(out, text, plain);
        if (!text[plain])
            return;
        buffer_join(out, "&#", text_number(out->arena, text[plain], 1), ";");
        text += plain + 1;
    }
}
