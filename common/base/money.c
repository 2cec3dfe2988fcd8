#include "common/base/money.h"

#include "common/base/text.h"

#include <stdlib.h>
#include <string.h>

bool money_parse(const char *text, int64_t *amount)
{
    bool negative = *text == '-';
    if (negative || *text == '+')
        text++;
    size_t whole = strspn(text, TEXT_DIGITS);
    const char *rest = text + whole;
    if (whole == 0 || whole > 15)
        return false;
    if (*rest && (*rest != '.' || !text_made_of(rest + 1, TEXT_DIGITS, 2)))
        return false;
    int64_t hundredths = strtoll(text, NULL, 10) * 100;
    if (*rest) {
        int64_t decimals = strtoll(rest + 1, NULL, 10);
        hundredths += strlen(rest + 1) == 1 ? decimals * 10 : decimals;
    }
    *amount = negative ? -hundredths : hundredths;
    return true;
}

const char *money_format(struct arena *arena, int64_t amount)
{
    int64_t size = amount < 0 ? -amount : amount;
    return text_join(arena, amount < 0 ? "-" : "", text_number(arena, size / 100, 1), ".",
                     text_number(arena, size % 100, 2));
}
