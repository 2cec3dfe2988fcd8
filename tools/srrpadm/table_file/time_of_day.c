#include "tools/srrpadm/table_file/time_of_day.h"

#include "common/base/date.h"
#include "common/base/text.h"

#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyz"

/* Those with several meanings, such as CST, IST and BST, are left out. */
static const struct {
    const char *name;
    int64_t hours;
} zones[] = {
    {"z", 0},    {"ut", 0},   {"utc", 0},   {"gmt", 0},   {"wet", 0},   {"west", 1},  {"cet", 1},
    {"cest", 2}, {"eet", 2},  {"eest", 3},  {"msk", 3},   {"sast", 2},  {"hkt", 8},   {"sgt", 8},
    {"jst", 9},  {"kst", 9},  {"aest", 10}, {"aedt", 11}, {"nzst", 12}, {"nzdt", 13}, {"edt", -4},
    {"est", -5}, {"cdt", -5}, {"mdt", -6},  {"mst", -7},  {"pdt", -7},  {"pst", -8},
};

/* Reads one or two digits, which must not make more than `most`. */
static bool take_number(char **text, int64_t most, int64_t *number)
{
    size_t digits = strspn(*text, TEXT_DIGITS);
    *number = 0;
    for (size_t i = 0; i < digits && i < 2; i++)
        *number = *number * 10 + *(*text)++ - '0';
    return digits > 0 && *number <= most;
}

/* Moves past the word and the spaces before it, if it comes next. */
static bool take_word(char **text, const char *word)
{
    char *start = *text + strspn(*text, " ");
    if (!text_starts(start, word) || strspn(start + strlen(word), LETTERS) > 0)
        return false;
    *text = start + strlen(word);
    return true;
}

static bool take_clock(char **text, int64_t *seconds)
{
    int64_t hour, minute, second = 0;
    if (!take_number(text, 23, &hour) || *(*text)++ != ':' || !take_number(text, 59, &minute))
        return false;
    if (**text == ':') {
        ++*text;
        if (!take_number(text, 59, &second))
            return false;
        if (**text == '.' || **text == ',')
            *text += 1 + strspn(*text + 1, TEXT_DIGITS);
    }
    bool morning = take_word(text, "am") || take_word(text, "a.m.");
    bool afternoon = !morning && (take_word(text, "pm") || take_word(text, "p.m."));
    if (morning && hour > 12)
        return false;
    if (morning || afternoon)
        hour = hour % 12 + (afternoon ? 12 : 0);
    *seconds = hour * DATE_HOUR + minute * 60 + second;
    return strspn(*text, TEXT_DIGITS) == 0;
}

static int64_t take_zone_name(char **text)
{
    for (size_t i = 0; i < COUNT(zones); i++)
        if (take_word(text, zones[i].name))
            return zones[i].hours * DATE_HOUR;
    return 0;
}

/* An offset decides, and a name before or after it is only a label, as in "+0100 CET". */
static bool take_zone(char **text, int64_t *offset)
{
    *offset = take_zone_name(text);
    char *sign = *text + strspn(*text, " ");
    if (*sign != '+' && *sign != '-')
        return true;
    int64_t hours, minutes = 0;
    *text = sign + 1;
    if (!take_number(text, 14, &hours))
        return false;
    if (**text == ':')
        ++*text;
    if (strspn(*text, TEXT_DIGITS) > 0 && !take_number(text, 59, &minutes))
        return false;
    *offset = (hours * DATE_HOUR + minutes * 60) * (*sign == '-' ? -1 : 1);
    *text += strspn(*text, " ");
    if (**text == '(' && strchr(*text, ')'))
        *text = strchr(*text, ')') + 1;
    else
        take_zone_name(text);
    return true;
}

bool time_of_day_cut(char *text, int64_t *seconds)
{
    char *start = strchr(text, ':');
    *seconds = 0;
    if (!start)
        return true;
    while (start > text && strchr(TEXT_DIGITS, start[-1]))
        start--;
    char *end = start;
    int64_t offset;
    if (!take_clock(&end, seconds) || !take_zone(&end, &offset))
        return false;
    *seconds -= offset;
    memset(start, ' ', (size_t)(end - start));
    return true;
}
