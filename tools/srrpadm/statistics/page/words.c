#include "tools/srrpadm/statistics/page/words.h"

#include "common/base/buffer.h"
#include "common/base/date.h"
#include "common/base/money.h"
#include "common/base/text.h"

#include <stdlib.h>
#include <string.h>

#define MINUS "&minus;"

static const char *with_separators(struct arena *arena, const char *number)
{
    struct buffer out = {.arena = arena};
    if (*number == '-') {
        buffer_add(&out, MINUS);
        number++;
    }
    for (size_t left = strspn(number, TEXT_DIGITS); left > 0; left--) {
        buffer_add_byte(&out, *number++);
        if (left > 1 && left % 3 == 1)
            buffer_add_byte(&out, ',');
    }
    buffer_add(&out, number);
    return buffer_text(&out);
}

const char *words_of_count(struct arena *arena, int64_t count)
{
    return with_separators(arena, text_number(arena, count, 1));
}

const char *words_of_money(struct arena *arena, int64_t amount)
{
    return with_separators(arena, money_format(arena, amount));
}

const char *words_of_figure(struct arena *arena, enum figure figure, int64_t value)
{
    return figure == FIGURE_INCOME ? words_of_money(arena, value) : words_of_count(arena, value);
}

const char *words_of_round_number(struct arena *arena, int64_t number)
{
    static const char *const suffixes[] = {"", "k", "M", "bn", "tn"};
    double size = (double)llabs(number);
    size_t thousands = 0;
    for (; size >= 1000 && thousands + 1 < COUNT(suffixes); thousands++)
        size /= 1000;
    return arena_format(arena, "%s%g%s", number < 0 ? MINUS : "", size, suffixes[thousands]);
}

static const char *month_name(int64_t time)
{
    static const char *const names[] = {"January",   "February", "March",    "April",
                                        "May",       "June",     "July",     "August",
                                        "September", "October",  "November", "December"};
    return names[date_months_between(0, date_of(time)) % 12];
}

static const char *day_number(struct arena *arena, int64_t time)
{
    return text_number(arena, (time - summary_month_of(time)) / DATE_DAY + 1, 1);
}

const char *words_of_date(struct arena *arena, int64_t time)
{
    return text_join(arena, day_number(arena, time), " ", month_name(time), " ",
                     text_number(arena, date_year(time), 1));
}

struct step_words words_of_step(struct arena *arena, enum step_unit unit, int64_t time)
{
    const char *day = day_number(arena, time), *month = arena_copy(arena, month_name(time), 3);
    const char *year = text_number(arena, date_year(time), 1);
    if (unit == STEP_DAY)
        return (struct step_words){day, month, text_join(arena, day, " ", month, " ", year)};
    if (unit == STEP_MONTH)
        return (struct step_words){month, year, text_join(arena, month, " ", year)};
    return (struct step_words){year, "", year};
}
