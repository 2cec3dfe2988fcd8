#include "tools/srrpadm/table_file/amount.h"

#include "common/base/list.h"
#include "common/base/money.h"
#include "common/base/text.h"
#include "common/base/unicode.h"

#include <string.h>
#include <unictype.h>

#define NOT_AN_AMOUNT "is not an amount, such as 1234.50"
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* A code such as EUR, a sign such as € or NZ$, or one of the usual abbreviations. */
static bool is_currency(const char *text)
{
    static const char *const abbreviations[] = {"kr",   "kr.", "Fr",  "Fr.", "zł",  "Kč",
                                                "Ft",   "Rs",  "Rs.", "Rp",  "lei", "руб",
                                                "руб.", "円",  "元",  "R",   NULL};
    size_t capitals = strspn(text, CAPITALS);
    const char *rest = text + capitals;
    if (text_choice(text, abbreviations) >= 0 || (capitals == 3 && !*rest))
        return true;
    return capitals <= 3 && *rest &&
           uc_is_general_category(unicode_next(&rest), UC_CURRENCY_SYMBOL) && !*rest;
}

static bool remove_byte(char *text, char byte)
{
    char *place = strchr(text, byte);
    if (place)
        memmove(place, place + 1, strlen(place));
    return place;
}

/* Reads what stands before and after the number. */
static bool read_sign_and_currency(struct arena *arena, char *before, char *after, bool *negative,
                                   const char **currency)
{
    if (strchr(before, '(') && strchr(after, ')'))
        *negative = remove_byte(before, '(') && remove_byte(after, ')');
    else
        *negative = remove_byte(before, '-') || remove_byte(after, '-');
    if (!*negative)
        remove_byte(before, '+');
    before = unicode_trim(before);
    after = unicode_trim(after);
    *currency = text_join(arena, before, *before && *after ? " " : "", after);
    return (!*before || is_currency(before)) && (!*after || is_currency(after));
}

/* Whether the digits are in groups of three, or in India's groups of two before the last. */
static bool is_grouped_well(struct arena *arena, const char *whole)
{
    const char mark[] = {whole[strspn(whole, TEXT_DIGITS)], '\0'};
    if (!*mark)
        return true;
    struct list groups = list_split(arena, whole, mark);
    if (groups.count < 2 || *whole == '0' || !text_equal(list_join(arena, &groups, mark), whole))
        return false;
    for (size_t i = 0; i < groups.count; i++) {
        size_t least = i + 1 == groups.count ? 3 : 2;
        if (!text_made_of(groups.items[i], TEXT_DIGITS, 3) ||
            (i > 0 && strlen(groups.items[i]) < least))
            return false;
    }
    return true;
}

static char other_mark(char mark)
{
    return mark == '.' ? ',' : '.';
}

/* The decimal mark that the number's own form shows; '?' for 1,234; or NUL if it has no mark. */
static char find_decimal_mark(const char *number)
{
    const char *last = NULL;
    for (const char *at = number; (at = strpbrk(at, ".,")); at++)
        last = at;
    if (!last)
        return '\0';
    if (strchr(number, *last) != last)
        return other_mark(*last);
    size_t before = (size_t)(last - number);
    bool could_be_groups = strlen(last + 1) == 3 && before >= 1 && before <= 3 &&
                           strspn(number, TEXT_DIGITS) == before && *number != '0';
    if (could_be_groups)
        return '?';
    return *last;
}

/* A spreadsheet's own arithmetic leaves 19.989999999999998 for 19.99. */
static const char *read_number(struct arena *arena, char *whole, const char *decimals,
                               int64_t *hundredths)
{
    if (!is_grouped_well(arena, whole) || decimals[strspn(decimals, TEXT_DIGITS)])
        return NOT_AN_AMOUNT;
    for (char mark; (mark = whole[strspn(whole, TEXT_DIGITS)]);)
        remove_byte(whole, mark);
    const char *beyond = decimals + strnlen(decimals, 2);
    bool rounds_up = strspn(beyond, "9") >= 6;
    if (!rounds_up && strspn(beyond, "0") < strnlen(beyond, 6))
        return "has more than two decimals";
    const char *plain =
        arena_format(arena, "%s.%.2s", *whole ? whole : "0", *decimals ? decimals : "0");
    if (!money_parse(plain, hundredths) || (rounds_up && ++*hundredths > MONEY_MAXIMUM))
        return "is too large";
    return NULL;
}

/* A copy with ASCII for the minus sign, the apostrophe and the spaces of typography. */
static char *simplify(struct arena *arena, const char *text)
{
    char *copy = text_replace(arena, text + (*text == '\''), "\u2212", '-');
    copy = text_replace(arena, copy, "\u2019", '\'');
    copy = text_replace(arena, copy, "\u2009", ' ');
    /* In 12,- the dash stands for no cents. */
    char *dash = strstr(copy, ",-") ? strstr(copy, ",-") : strstr(copy, ".-");
    if (dash && dash > copy && strchr(TEXT_DIGITS, dash[-1]))
        dash[1] = '0';
    return copy;
}

/*
 * Rewrites 1.25050E+03 as 1250.50; any other text stays. Returns NULL if the digits end before the
 * cents, since the cell's format may then have rounded the amount.
 */
static char *without_exponent(struct arena *arena, char *text)
{
    char *number = text + (*text == '-'), *mark = strpbrk(text, "Ee");
    int64_t exponent;
    if (!mark || strspn(number, TEXT_DIGITS) != 1 ||
        strspn(number, TEXT_DIGITS ".,") != (size_t)(mark - number) || !strchr("+-", mark[1]) ||
        !mark[1] || !text_parse_number(mark + 2, 0, 99, &exponent))
        return text;
    const char *decimals =
        mark - number > 1 ? arena_copy(arena, number + 2, (size_t)(mark - number - 2)) : "";
    if (mark[1] == '-' && exponent > 0)
        return arena_format(arena, "%.*s0.%0*d%s", (int)(number - text), text, (int)exponent,
                            *number - '0', decimals);
    if ((int64_t)strlen(decimals) < exponent + 2)
        return NULL;
    /* The last 00 keep three decimals from looking like thousands. */
    return arena_format(arena, "%.*s%.*s.%s00", (int)(number + 1 - text), text, (int)exponent,
                        decimals, decimals + exponent);
}

const char *table_amount_read(struct arena *arena, const char *text, char decimal_mark,
                              struct table_amount *amount)
{
    char *simple = simplify(arena, text), *copy = without_exponent(arena, simple);
    *amount = (struct table_amount){.currency = ""};
    if (!copy)
        return "has an exponent, and may have been rounded; format the column as a number";
    char *start = strpbrk(copy, TEXT_DIGITS);
    if (!start)
        return NOT_AN_AMOUNT;
    char *end = start + strspn(start, TEXT_DIGITS ".,' ");
    while (!strchr(TEXT_DIGITS, end[-1]))
        end--;
    /* The point of .50 belongs to the number, and that of Fr.50 does not. */
    if (start > copy && strchr(".,", start[-1]) &&
        (start == copy + 1 || !text_word_length(start - 2, "")))
        start--;
    bool negative;
    if (!read_sign_and_currency(arena, arena_copy(arena, copy, (size_t)(start - copy)),
                                arena_string(arena, end), &negative, &amount->currency))
        return NOT_AN_AMOUNT;
    *end = '\0';
    char mark = find_decimal_mark(start);
    if (mark == '?' && !decimal_mark)
        return "is ambiguous: its mark could be for thousands or for decimals; write it with two "
               "decimals";
    if (mark == '?')
        mark = decimal_mark;
    else if (copy == simple)
        amount->decimal_mark = mark;
    char *decimals = strchrnul(start, mark);
    if (*decimals)
        *decimals++ = '\0';
    const char *fault = read_number(arena, start, decimals, &amount->hundredths);
    if (negative)
        amount->hundredths = -amount->hundredths;
    return fault;
}
