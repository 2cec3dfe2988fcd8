#include "common/base/phone.h"

#include "common/base/buffer.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <string.h>

#define SEPARATORS " .,-/()"
#define COUNTRY_CODE_LIMIT 3
#define DIGIT_LIMIT 15 /* of E.164, with the country code */

/* A country code has one digit if it starts with 1 or 7, two if it is here, and otherwise three. */
static const char two_digit_codes[] =
    "20 27 30 31 32 33 34 36 39 40 41 43 44 45 46 47 48 49 51 52 53 54 55 56 57 58 "
    "60 61 62 63 64 65 66 81 82 84 86 90 91 92 93 94 95 98";

static size_t country_code_length(struct arena *arena, const char *digits)
{
    if (*digits == '1' || *digits == '7')
        return 1;
    return strstr(two_digit_codes, arena_copy(arena, digits, 2)) ? 2 : 3;
}

/* Cuts "x12", "#12" or "ext. 12" off the end. Returns its digits, "" if it has none, or NULL. */
static const char *cut_extension(char *text)
{
    char *mark = strpbrk(text, "ex#");
    if (!mark)
        return "";
    const char *rest = mark + strlen("x");
    if (text_starts(mark, "ext"))
        rest = mark + strlen("ext");
    else if (*mark == 'e')
        return NULL;
    *mark = '\0';
    rest += strspn(rest, " .");
    return text_made_of(rest, TEXT_DIGITS, PHONE_EXTENSION_LIMIT) ? rest : NULL;
}

/* Drops the trunk prefix of +44 (0)20. NULL if the text has more than digits and separators. */
static const char *digits_of(struct arena *arena, const char *text)
{
    struct buffer digits = {.arena = arena};
    for (; *text; text++) {
        if (text_starts(text, "(0)"))
            text += strlen("(0");
        else if (strchr(TEXT_DIGITS, *text))
            buffer_append(&digits, text, 1);
        else if (!strchr(SEPARATORS, *text))
            return NULL;
    }
    return buffer_text(&digits);
}

/* Word processors put in dashes and blanks of their own. Each becomes a space. */
static char *with_plain_separators(struct arena *arena, const char *text)
{
    struct buffer plain = {.arena = arena};
    while (*text) {
        uint32_t character = unicode_next(&text);
        bool is_dash = (character >= 0x2010 && character <= 0x2015) || character == 0x2212;
        bool is_blank = character == 0xa0 || character == 0x2009 || character == 0x202f;
        unicode_add(&plain, is_dash || is_blank ? ' ' : character);
    }
    return arena_string(arena, buffer_text(&plain));
}

const char *phone_parse(struct arena *arena, const char *text)
{
    if (*text == '(')
        text++;
    if (*text == '+')
        text++;
    else if (text_starts(text, "00"))
        text += strlen("00");
    else
        return NULL;
    char *number = text_lower(with_plain_separators(arena, text));
    const char *extension = cut_extension(number);
    const char *digits = extension ? digits_of(arena, number) : NULL;
    if (!digits || strlen(digits) < 2 || strlen(digits) > DIGIT_LIMIT || *digits == '0')
        return NULL;
    /* A first dot ends the country code, as in RFC 5733. Without it, the code's own digits tell. */
    size_t length = strspn(number, TEXT_DIGITS);
    if (number[length] != '.')
        length = country_code_length(arena, digits);
    if (length == 0 || length > COUNTRY_CODE_LIMIT || length >= strlen(digits))
        return NULL;
    return text_join(arena, "+", arena_copy(arena, digits, length), ".", digits + length,
                     *extension ? "x" : "", extension);
}

bool phone_is_exact(const char *text)
{
    if (*text != '+')
        return false;
    size_t length = strspn(text + 1, TEXT_DIGITS);
    const char *dot = text + 1 + length;
    return length > 0 && length <= COUNTRY_CODE_LIMIT && *dot == '.' &&
           text_made_of(dot + 1, TEXT_DIGITS, DIGIT_LIMIT - length);
}

const char *phone_to_uri(struct arena *arena, const char *text)
{
    const char *number = phone_is_exact(text) ? text : phone_parse(arena, text);
    if (!number)
        return NULL;
    const char *mark = strchrnul(number, 'x');
    return text_join(arena, "tel:", arena_copy(arena, number, (size_t)(mark - number)),
                     *mark ? ";ext=" : "", *mark ? mark + 1 : "");
}
