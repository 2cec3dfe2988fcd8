#include "common/base/phone.h"

#include "common/base/buffer.h"
#include "common/base/text.h"

#include <string.h>

#define SEPARATORS " .-/()"
#define COUNTRY_CODE_LIMIT 3
#define DIGIT_LIMIT 15 /* of E.164, with the country code */
#define EXTENSION_LIMIT 10

/* E.164's country codes have one digit in zones 1 and 7, two if they are here, and otherwise three.
 */
static const char two_digit_codes[] =
    "20 27 30 31 32 33 34 36 39 40 41 43 44 45 46 47 48 49 51 52 53 54 55 56 57 58 "
    "60 61 62 63 64 65 66 81 82 84 86 90 91 92 93 94 95 98";

static size_t country_code_length(struct arena *arena, const char *digits)
{
    if (*digits == '1' || *digits == '7')
        return 1;
    return strstr(two_digit_codes, arena_copy(arena, digits, 2)) ? 2 : 3;
}

/* Cuts "x12", "ext 12" or "ext. 12" off the end of `text`. Returns its digits, or "" if there is
 * none. */
static const char *cut_extension(char *text)
{
    char *mark = strpbrk(text, "ex");
    if (!mark)
        return "";
    const char *rest = mark + strlen("x");
    if (text_starts(mark, "ext"))
        rest = mark + strlen("ext");
    else if (*mark != 'x')
        return NULL;
    *mark = '\0';
    rest += strspn(rest, " .");
    return text_made_of(rest, TEXT_DIGITS, EXTENSION_LIMIT) ? rest : NULL;
}

/* NULL if the text has anything but digits and separators. A trunk prefix, as in +44 (0)20, is
 * dropped. */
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

const char *phone_parse(struct arena *arena, const char *text)
{
    if (*text != '+')
        return NULL;
    char *number = text_lower(arena_string(arena, text + 1));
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
