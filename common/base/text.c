#include "common/base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool text_equal(const char *one, const char *other)
{
    return one && other ? strcmp(one, other) == 0 : one == other;
}

bool text_starts(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_is_printable(const char *text)
{
    while (*text >= ' ' && *text <= '~')
        text++;
    return !*text;
}

bool text_is_ascii(const char *text)
{
    while (*text && (unsigned char)*text < 0x80)
        text++;
    return !*text;
}

bool text_made_of(const char *text, const char *allowed, size_t limit)
{
    size_t length = strspn(text, allowed);
    return length > 0 && length <= limit && text[length] == '\0';
}

static bool is_letter_or_digit(char character)
{
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
           (character >= '0' && character <= '9');
}

size_t text_word_length(const char *text, const char *marks)
{
    const char *at = text;
    while (is_letter_or_digit(*at) || (*at && strchr(marks, *at)))
        at++;
    return (size_t)(at - text);
}

bool text_is_word(const char *text, const char *marks, size_t limit)
{
    size_t length = text_word_length(text, marks);
    return length > 0 && length <= limit && text[length] == '\0';
}

bool text_has_control(const char *bytes, size_t length)
{
    /*
     * Every stored byte that is read passes here, so eight are tested at a time. Subtracting a
     * space from each byte sets the top bit of one that was lower. DEL is first turned into 0, and
     * then found by subtracting 1. The last eight bytes may overlap those before them.
     */
    const uint64_t each = UINT64_C(0x0101010101010101);
    for (size_t at = 0; at < length; at += 8) {
        uint64_t word = each * ' ';
        if (length >= 8)
            memcpy(&word, bytes + (length - at < 8 ? length - 8 : at), 8);
        else
            memcpy(&word, bytes, length);
        uint64_t deletes = word ^ each * 0x7f;
        uint64_t below_space = (word - each * ' ') & ~word;
        uint64_t is_delete = (deletes - each) & ~deletes;
        if ((below_space | is_delete) & each * 0x80)
            return true;
    }
    return false;
}

char *text_trim(char *text)
{
    text += strspn(text, TEXT_BLANKS);
    size_t length = strlen(text);
    while (length > 0 && strchr(TEXT_BLANKS, text[length - 1]))
        length--;
    text[length] = '\0';
    return text;
}

static char *shift_letters(char *text, char from, char to)
{
    for (char *at = text; *at; at++)
        if (*at >= from && *at < from + 26)
            *at = (char)(*at - from + to);
    return text;
}

char *text_lower(char *text)
{
    return shift_letters(text, 'A', 'a');
}

char *text_upper(char *text)
{
    return shift_letters(text, 'a', 'A');
}

char *text_next_line(char **cursor)
{
    char *line = *cursor;
    if (!*line)
        return NULL;
    char *end = strchrnul(line, '\n');
    *cursor = *end ? end + 1 : end;
    if (end > line && end[-1] == '\r')
        end--;
    *end = '\0';
    return line;
}

int text_choice(const char *word, const char *const *choices)
{
    for (int i = 0; choices[i]; i++)
        if (strcasecmp(word, choices[i]) == 0)
            return i;
    return -1;
}

bool text_parse_number(const char *text, int64_t minimum, int64_t maximum, int64_t *number)
{
    /* Eighteen digits cannot overflow. */
    const char *digits = *text == '-' ? text + 1 : text;
    if (!text_made_of(digits, TEXT_DIGITS, 18))
        return false;
    int64_t value = strtoll(text, NULL, 10);
    if (value < minimum || value > maximum)
        return false;
    *number = value;
    return true;
}

char *text_number(struct arena *arena, int64_t number, int width)
{
    char digits[24];
    char *end = digits + sizeof digits, *at = end;
    uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
    do {
        *--at = (char)('0' + rest % 10);
        rest /= 10;
    } while (at > digits + 1 && (rest > 0 || end - at < width));
    if (number < 0)
        *--at = '-';
    return arena_copy(arena, at, (size_t)(end - at));
}

char *text_join_all(struct arena *arena, const char *const *strings)
{
    size_t length = 0;
    for (size_t i = 0; strings[i]; i++)
        length += strlen(strings[i]);
    char *joined = arena_allocate(arena, length + 1), *at = joined;
    for (; *strings; strings++)
        at = mempcpy(at, *strings, strlen(*strings));
    return joined;
}

char *text_replace(struct arena *arena, const char *text, const char *old, char byte)
{
    char *copy = arena_allocate(arena, strlen(text) + 1), *end = copy;
    for (const char *found; (found = strstr(text, old)); text = found + strlen(old)) {
        end = mempcpy(end, text, (size_t)(found - text));
        *end++ = byte;
    }
    memcpy(end, text, strlen(text) + 1);
    return copy;
}
