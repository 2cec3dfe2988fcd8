#include "common/base/unicode.h"

#include "common/base/buffer.h"
#include "common/base/text.h"

#include <string.h>

#define CONTROL_Z 0x1a

/* The length of the well-formed UTF-8 sequence at `bytes`, or 0. */
static size_t decode(const unsigned char *bytes, uint32_t *character)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *character = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4)
        return 0;
    size_t length = 4;
    if (bytes[0] < 0xe0)
        length = 2;
    else if (bytes[0] < 0xf0)
        length = 3;
    uint32_t value = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3fU);
    }
    if (value < least[length] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000))
        return 0;
    *character = value;
    return length;
}

static size_t encoded_length(uint32_t character)
{
    if (character < 0x80)
        return 1;
    if (character < 0x800)
        return 2;
    return character < 0x10000 ? 3 : 4;
}

size_t unicode_length(const char *text)
{
    size_t length = 0;
    for (; *text; length++)
        unicode_next(&text);
    return length;
}

const char *unicode_cut(struct arena *arena, const char *text, size_t limit)
{
    const char *end = text;
    for (size_t count = 0; *end && count < limit; count++)
        unicode_next(&end);
    return *end ? arena_copy(arena, text, (size_t)(end - text)) : text;
}

void unicode_add(struct buffer *out, uint32_t character)
{
    size_t length = encoded_length(character);
    unsigned char bytes[4];
    for (size_t i = length - 1; i > 0; i--, character >>= 6)
        bytes[i] = (unsigned char)(0x80 | (character & 0x3f));
    bytes[0] = (unsigned char)(length == 1 ? character : (0xff00U >> length) | character);
    buffer_append(out, bytes, length);
}

uint32_t unicode_next(const char **text)
{
    uint32_t character;
    size_t length = decode((const unsigned char *)*text, &character);
    *text += length ? length : 1;
    return character;
}

const char *unicode_from_unknown(struct arena *arena, const char *text)
{
    const unsigned char *at = (const unsigned char *)text;
    uint32_t character;
    for (size_t length; *at && (length = decode(at, &character)) > 0;)
        at += length;
    if (!*at)
        return text;
    struct buffer converted = {.arena = arena};
    for (at = (const unsigned char *)text; *at; at++)
        unicode_add(&converted, *at);
    return converted.data;
}

int unicode_utf16_high_byte(const void *start, size_t length)
{
    const unsigned char *bytes = start;
    if (length < 2 || length % 2 != 0)
        return -1;
    for (int high = 0; high < 2; high++) {
        bool marked = bytes[high] == 0xfe && bytes[1 - high] == 0xff;
        bool ascii = length >= 4 && !bytes[high] && bytes[1 - high] && !bytes[2 + high];
        if (marked || ascii)
            return high;
    }
    return -1;
}

void unicode_add_utf16(struct buffer *out, const void *start, size_t length, int high_byte,
                       uint32_t *lead)
{
    const unsigned char *bytes = start;
    size_t high = (size_t)high_byte;
    for (size_t i = 0; i < length; i += 2) {
        uint32_t unit = (uint32_t)bytes[i + high] << 8 | bytes[i + 1 - high];
        bool is_lead = (unit & 0xfc00) == 0xd800, is_trail = (unit & 0xfc00) == 0xdc00;
        if (*lead && is_trail)
            unicode_add(out, 0x10000 + ((*lead & 0x3ff) << 10 | (unit & 0x3ff)));
        else if (*lead || is_trail)
            unicode_add(out, 0xfffd);
        if (!is_lead && !is_trail)
            unicode_add(out, unit);
        *lead = is_lead ? unit : 0;
    }
}

static void unify_line_ends(char *text)
{
    char *out = text;
    for (const char *in = text; *in; in++) {
        /* Files that were joined with cat have a byte-order mark at the start of each part. */
        while ((out == text || out[-1] == '\n') && text_starts(in, UNICODE_BOM))
            in += strlen(UNICODE_BOM);
        if (!*in)
            break;
        if (*in != '\r')
            *out++ = *in;
        else if (in[1] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
}

char *unicode_decode_file(struct arena *arena, const char *bytes, size_t length)
{
    int high = unicode_utf16_high_byte(bytes, length);
    if (high >= 0) {
        struct buffer utf8 = {.arena = arena};
        uint32_t lead = 0;
        unicode_add_utf16(&utf8, bytes, length, high, &lead);
        bytes = buffer_text(&utf8);
        length = utf8.length;
    }
    while (length > 0 && (bytes[length - 1] == '\0' || bytes[length - 1] == CONTROL_Z))
        length--;
    if (length > 0 && memchr(bytes, '\0', length))
        return NULL;
    char *text = arena_copy(arena, bytes, length);
    unify_line_ends(text);
    return text;
}

bool unicode_is_control(uint32_t character)
{
    return character < ' ' || (character >= 0x7f && character <= 0x9f) ||
           (character >= 0x2028 && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069);
}

bool unicode_has_control(const char *text)
{
    while (*text)
        if (unicode_is_control(unicode_next(&text)))
            return true;
    return false;
}

static bool is_blank(uint32_t character)
{
    return character == ' ' || character == '\t' || character == 0xa0 || character == 0x200b ||
           character == 0x202f || character == 0x3000 || character == 0xfeff;
}

char *unicode_trim(char *text)
{
    size_t start = 0, end = 0;
    if (*text > ' ' && *text <= '~') {
        char last = text[strlen(text) - 1];
        if (last > ' ' && last <= '~')
            return text;
    }
    for (const char *at = text; *at;) {
        bool blank = is_blank(unicode_next(&at));
        if (!blank)
            end = (size_t)(at - text);
        else if (end == 0)
            start = (size_t)(at - text);
    }
    if (end > 0)
        text[end] = '\0';
    return text + start;
}
