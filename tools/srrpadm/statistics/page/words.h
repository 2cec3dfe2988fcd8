/* Numbers and dates as the page spells them. The results are safe to put in HTML as they are. */
#ifndef PAGE_WORDS_H
#define PAGE_WORDS_H

#include "tools/srrpadm/statistics/summary.h"

/* 1,234 */
const char *words_of_count(struct arena *arena, int64_t count);

/* 1,234.50 */
const char *words_of_money(struct arena *arena, int64_t amount);

/* One or the other, as the figure needs. */
const char *words_of_figure(struct arena *arena, enum figure figure, int64_t value);

/* 1.5k, for a round number on an axis. */
const char *words_of_round_number(struct arena *arena, int64_t number);

/* 15 January 2030 */
const char *words_of_date(struct arena *arena, int64_t time);

/* A day, a month or a year in two parts, such as "15" and "Jan", and as a whole: "15 Jan 2030". */
struct step_words {
    const char *own, *context, *whole;
};
struct step_words words_of_step(struct arena *arena, enum step_unit unit, int64_t time);

#endif
