/* The calendar is computed here because gmtime and timegm load the time zone file on first use. */
#include "common/base/date.h"

#include "common/base/text.h"

#include <string.h>
#include <time.h>

struct civil {
    int64_t year, month, day;
};

static int64_t days_in_month(int64_t year, int64_t month)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return month == 2 && leap ? 29 : days[month - 1];
}

static int64_t year_start(int64_t year)
{
    int64_t before = year - 1, leap_days_before_1970 = 477;
    return 365 * (year - 1970) + before / 4 - before / 100 + before / 400 - leap_days_before_1970;
}

static int64_t from_civil(struct civil civil)
{
    int64_t days = year_start(civil.year) + civil.day - 1;
    for (int64_t month = 1; month < civil.month; month++)
        days += days_in_month(civil.year, month);
    return days * DATE_DAY;
}

static struct civil to_civil(int64_t time)
{
    int64_t days = date_of(time) / DATE_DAY;
    struct civil civil = {.year = 1971 + days / 365, .month = 1};
    while (year_start(civil.year) > days)
        civil.year--;
    civil.day = days - year_start(civil.year) + 1;
    while (civil.month < 12 && civil.day > days_in_month(civil.year, civil.month))
        civil.day -= days_in_month(civil.year, civil.month++);
    return civil;
}

/* Whether `text` is `shape` with any digits in the places of its zeros. */
static bool has_shape(const char *text, const char *shape)
{
    for (; *shape; shape++, text++) {
        bool is_digit = *text >= '0' && *text <= '9';
        bool fits = *shape == '0' ? is_digit : *text == *shape;
        if (!fits)
            return false;
    }
    return *text == '\0';
}

static int64_t get_digits(const char *text, int count)
{
    int64_t value = 0;
    for (int i = 0; i < count; i++)
        value = value * 10 + text[i] - '0';
    return value;
}

static void put_digits(char *text, int count, int64_t value)
{
    for (; count > 0; value /= 10)
        text[--count] = (char)('0' + value % 10);
}

static bool read_date(const char *text, int64_t *date)
{
    struct civil civil = {get_digits(text, 4), get_digits(text + 5, 2), get_digits(text + 8, 2)};
    if (civil.year < 1 || civil.month < 1 || civil.month > 12 || civil.day < 1 ||
        civil.day > days_in_month(civil.year, civil.month))
        return false;
    *date = from_civil(civil);
    return true;
}

enum date_reading date_parse(const char *text, int64_t *date)
{
    if (!has_shape(text, "0000-00-00"))
        return DATE_MALFORMED;
    return read_date(text, date) ? DATE_VALID : DATE_IMPOSSIBLE;
}

bool date_parse_time(const char *text, int64_t *time)
{
    if (!has_shape(text, "0000-00-00T00:00:00Z") || !read_date(text, time))
        return false;
    int64_t hour = get_digits(text + 11, 2), minute = get_digits(text + 14, 2);
    int64_t second = get_digits(text + 17, 2);
    *time += hour * DATE_HOUR + minute * 60 + second;
    return hour < 24 && minute < 60 && second < 60;
}

char *date_format_time(struct arena *arena, int64_t time)
{
    char *text = arena_string(arena, "0000-00-00T00:00:00Z");
    struct civil civil = to_civil(time);
    int64_t seconds = time - date_of(time);
    put_digits(text, 4, civil.year);
    put_digits(text + 5, 2, civil.month);
    put_digits(text + 8, 2, civil.day);
    put_digits(text + 11, 2, seconds / DATE_HOUR);
    put_digits(text + 14, 2, seconds / 60 % 60);
    put_digits(text + 17, 2, seconds % 60);
    return text;
}

char *date_format(struct arena *arena, int64_t time)
{
    char *text = date_format_time(arena, time);
    text[10] = '\0';
    return text;
}

char *date_format_spaced(struct arena *arena, int64_t time, const char *suffix)
{
    char *text = date_format_time(arena, time);
    text[10] = ' ';
    text[19] = '\0';
    return text_join(arena, text, suffix);
}

int64_t date_of(int64_t time)
{
    return time - (time % DATE_DAY + DATE_DAY) % DATE_DAY;
}

int64_t date_year(int64_t time)
{
    return to_civil(time).year;
}

int64_t date_add_months(int64_t date, int64_t months)
{
    struct civil civil = to_civil(date);
    int64_t count = civil.year * 12 + civil.month - 1 + months;
    civil.year = count / 12;
    civil.month = count % 12 + 1;
    if (civil.day > days_in_month(civil.year, civil.month))
        civil.day = days_in_month(civil.year, civil.month);
    return from_civil(civil);
}

int64_t date_months_between(int64_t from, int64_t to)
{
    struct civil start = to_civil(from), end = to_civil(to);
    int64_t months = (end.year - start.year) * 12 + end.month - start.month;
    return date_add_months(from, months) > to ? months - 1 : months;
}

double date_monotonic(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

bool date_in_range(struct date_range range, int64_t time)
{
    return !range.given || (time >= range.from && time <= range.to);
}

bool date_range_meets(struct date_range range, int64_t start, int64_t end)
{
    return date_in_range(range, start) ||
           (start < range.from && range.from <= range.to && (!end || end > range.from));
}
