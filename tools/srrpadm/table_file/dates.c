#include "tools/srrpadm/table_file/dates.h"

#include "common/base/date.h"
#include "common/base/list.h"
#include "common/base/text.h"
#include "tools/srrpadm/table_file/time_of_day.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NO_DATE INT64_C(-1)
#define TEXT_LIMIT 100
#define MARKS " -/.,'\n"
/* Spreadsheets count days from 1899-12-30. */
#define SERIAL_OF_1970 25569

const char *const date_order_words[] = {"dmy", "mdy", "ymd", NULL};

/* English, German, French, Spanish, Portuguese, Italian, Dutch and Scandinavian. */
static const char *const month_names[12] = {
    " january januar jänner janvier enero janeiro gennaio januari",
    " february februar février fevrier febrero fevereiro febbraio februari",
    " march märz maerz mrz mär mars marzo março maart mrt marts",
    " april avril abril aprile",
    " may mai mayo maio maggio mei maj",
    " june juni juin junio junho giugno",
    " july juli juillet julio julho luglio",
    " august août aout agosto augustus augusti",
    " september septembre septiembre setembro settembre",
    " october oktober octobre octubre outubro ottobre",
    " november novembre noviembre novembro",
    " december dezember décembre decembre diciembre dezembro dicembre desember",
};

static const char weekday_names[] =
    " monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag"
    " freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche";

static const char *const filler_words[] = {"t",  "z",  "utc", "gmt", "st", "nd", "rd", "th", "er",
                                           "of", "at", "the", "de",  "年", "月", "日", NULL};

/* What a text means in each order. */
struct readings {
    int64_t times[DATE_ORDERS];
    bool year_may_be_first; /* without an option that says so */
};

/* The numbers of a date, and its month if a word gave it. */
struct parts {
    const char *numbers[3];
    size_t count;
    int64_t month;
};

/* Whether the word has three letters or more, and starts one of the names. */
static bool abbreviates(struct arena *arena, const char *word, const char *names)
{
    return strlen(word) >= 3 && strstr(names, text_join(arena, " ", word));
}

/* 0 for a word that is no month, or could be two, as "jui". */
static int64_t find_month(struct arena *arena, const char *word)
{
    int64_t found = 0;
    for (int64_t month = 1; month <= 12; month++) {
        if (!abbreviates(arena, word, month_names[month - 1]))
            continue;
        if (found)
            return 0;
        found = month;
    }
    return found;
}

static bool add_word(struct arena *arena, const char *word, struct parts *parts)
{
    if (text_choice(word, filler_words) >= 0)
        return true;
    int64_t month = find_month(arena, word);
    if (!month || parts->month)
        return !month && abbreviates(arena, word, weekday_names);
    parts->month = month;
    return true;
}

static bool split(struct arena *arena, const char *text, struct parts *parts)
{
    for (size_t length; *(text += strspn(text, MARKS)); text += length) {
        size_t digits = strspn(text, TEXT_DIGITS);
        length = digits ? digits : strcspn(text, MARKS TEXT_DIGITS);
        const char *piece = arena_copy(arena, text, length);
        if (digits > 4 || (digits && parts->count == COUNT(parts->numbers)))
            return false;
        if (digits)
            parts->numbers[parts->count++] = piece;
        else if (!add_word(arena, piece, parts))
            return false;
    }
    return parts->count == (parts->month ? 2 : 3);
}

static int64_t number_of(const char *digits)
{
    return strtoll(digits, NULL, 10);
}

/* As in POSIX, a year of two digits is from 1969 to 2068. */
static int64_t make_date(const char *year_text, int64_t month, const char *day_text)
{
    int64_t year = number_of(year_text), date;
    if (strlen(year_text) == 2)
        year += year < 69 ? 2000 : 1900;
    char text[64];
    snprintf(text, sizeof text, "%04d-%02d-%02d", (int)year, (int)month, (int)number_of(day_text));
    if (year < 1970 || strlen(day_text) > 2 || date_parse(text, &date) != DATE_VALID)
        return NO_DATE;
    return date;
}

static struct readings in_any_order(int64_t time)
{
    return (struct readings){{time, time, time}, true};
}

static struct readings read_parts(const struct parts *parts, bool has_hyphens)
{
    const char *first = parts->numbers[0], *second = parts->numbers[1], *third = parts->numbers[2];
    if (parts->month) {
        int64_t year_first = make_date(first, parts->month, second);
        int64_t day_first = make_date(second, parts->month, first);
        if (strlen(first) == 4 || strlen(second) == 4)
            return in_any_order(strlen(first) == 4 ? year_first : day_first);
        return (struct readings){{day_first, day_first, year_first}, false};
    }
    int64_t year_first = make_date(first, number_of(second), third);
    if (strlen(first) == 4)
        return in_any_order(year_first);
    /* 27-03-15 is a usual way to write 2027-03-15, and 27/03/15 is not. */
    return (struct readings){{make_date(third, number_of(second), first),
                              make_date(third, number_of(first), second), year_first},
                             has_hyphens};
}

/* A spreadsheet's count of days, or Unix time in seconds or milliseconds. */
static int64_t read_count(const char *text)
{
    size_t digits = strspn(text, TEXT_DIGITS);
    const char *fraction = text + digits;
    if (*fraction && !(strchr(".,", *fraction) && text_made_of(fraction + 1, TEXT_DIGITS, 20)))
        return NO_DATE;
    if (digits == 9 || digits == 10)
        return number_of(text);
    if (digits == 12 || digits == 13)
        return text_starts(text, "20") ? NO_DATE : number_of(text) / 1000;
    if (digits != 5 || number_of(text) < SERIAL_OF_1970)
        return NO_DATE;
    double seconds = 0, unit = (double)DATE_DAY;
    for (size_t i = 1; *fraction && fraction[i]; i++) {
        unit /= 10;
        seconds += unit * (fraction[i] - '0');
    }
    return (number_of(text) - SERIAL_OF_1970) * DATE_DAY + (int64_t)(seconds + 0.5);
}

/* Puts the marks into 20270315, 20270315143000 and 20270315T143000Z. */
static char *expand_compact(struct arena *arena, char *text)
{
    size_t digits = strspn(text, TEXT_DIGITS);
    if (digits != 8 && digits != 14)
        return text;
    const char *rest = text + 8 + (text[8] == 't' || text[8] == ' ');
    if (strspn(rest, TEXT_DIGITS) == 6)
        rest = arena_format(arena, "%.2s:%.2s:%s", rest, rest + 2, rest + 4);
    return arena_format(arena, "%.4s-%.2s-%.2s %s", text, text + 4, text + 6, rest);
}

static struct readings read_all_ways(struct arena *arena, const char *cell)
{
    int64_t time, seconds;
    if (date_parse(cell, &time) == DATE_VALID || date_parse_time(cell, &time))
        return in_any_order(time < 0 ? NO_DATE : time);
    if (*cell == '\'')
        cell++;
    if (strlen(cell) > TEXT_LIMIT)
        return in_any_order(NO_DATE);
    if ((time = read_count(cell)) != NO_DATE)
        return in_any_order(time);
    char *text = text_replace(arena, text_replace(arena, cell, "\u2013", '-'), "\u2011", '-');
    text = expand_compact(arena, text_lower(text));
    struct parts parts = {0};
    if (!time_of_day_cut(text, &seconds) || !split(arena, text, &parts))
        return in_any_order(NO_DATE);
    struct readings readings = read_parts(&parts, strchr(text, '-'));
    for (int order = 0; order < DATE_ORDERS; order++) {
        time = readings.times[order] + seconds;
        bool is_date = readings.times[order] != NO_DATE && time >= 0 && date_of(time) <= DATE_LAST;
        readings.times[order] = is_date ? time : NO_DATE;
    }
    return readings;
}

bool table_date_read(struct arena *arena, const char *text, enum date_order order, int64_t *time)
{
    *time = read_all_ways(arena, text).times[order];
    return *time != NO_DATE;
}

bool table_date_order_of_heading(const char *heading, enum date_order *order)
{
    const char *day = strcasestr(heading, "dd"), *month = strcasestr(heading, "mm");
    const char *year = strcasestr(heading, "yy");
    if (!day || !month || !year)
        return false;
    /* The "dd" of "Added (MM/DD/YY)" is not the pattern's. */
    for (const char *later; (later = strcasestr(day + 2, "dd"));)
        day = later;
    if (year < month)
        *order = DATE_ORDER_YMD;
    else
        *order = day < month ? DATE_ORDER_DMY : DATE_ORDER_MDY;
    return true;
}

static void keep_first(struct date_example *example, const char *text, size_t line)
{
    if (example->line)
        return;
    example->line = line;
    snprintf(example->text, sizeof example->text, "%s", text);
}

void date_survey_add(struct date_survey *survey, struct arena *arena, const char *text, size_t line)
{
    struct readings readings = read_all_ways(arena, text);
    int64_t *times = readings.times;
    if (!readings.year_may_be_first)
        times[DATE_ORDER_YMD] = NO_DATE;
    if (times[DATE_ORDER_DMY] == NO_DATE && times[DATE_ORDER_MDY] == NO_DATE &&
        times[DATE_ORDER_YMD] == NO_DATE)
        return;
    for (int order = 0; order < DATE_ORDERS; order++) {
        if (times[order] == NO_DATE)
            keep_first(&survey->excluding[order], text, line);
        for (int other = order + 1; other < DATE_ORDERS; other++)
            if (times[order] != times[other])
                keep_first(&survey->dividing[order][other], text, line);
    }
}

static const char *describe_doubt(struct arena *arena, const char *text, enum date_order one,
                                  enum date_order other)
{
    static const char *const meanings[] = {"day-first", "month-first", "year-first"};
    return arena_format(arena,
                        "\"%s\" could be %s or %s; say which with --date-order %s or "
                        "--date-order %s",
                        text, meanings[one], meanings[other], date_order_words[one],
                        date_order_words[other]);
}

const char *date_survey_decide(const struct date_survey *survey, struct arena *arena,
                               enum date_order *order, size_t *line)
{
    const struct date_example *excluding = survey->excluding;
    for (*order = 0; *order < DATE_ORDERS && excluding[*order].line;)
        ++*order;
    if (*order == DATE_ORDERS) {
        *order = DATE_ORDER_DMY;
        *line = excluding[DATE_ORDER_DMY].line;
        return arena_format(arena,
                            "\"%s\" cannot be day-first, and \"%s\" on line %zu cannot be "
                            "month-first; --date-order dmy or mdy lists the dates to correct",
                            excluding[DATE_ORDER_DMY].text, excluding[DATE_ORDER_MDY].text,
                            excluding[DATE_ORDER_MDY].line);
    }
    for (enum date_order other = *order + 1; other < DATE_ORDERS; other++) {
        const struct date_example *example = &survey->dividing[*order][other];
        if (excluding[other].line || !example->line)
            continue;
        *line = example->line;
        return describe_doubt(arena, example->text, *order, other);
    }
    return NULL;
}
