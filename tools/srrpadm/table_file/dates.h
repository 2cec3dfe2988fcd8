/*
 * Dates as people and spreadsheets write them: 2027-03-15, 15/3/27, 15 March 2027, Mar 15 2027,
 * 20270315, a serial number such as 46461, or Unix time. A time of day is in UTC unless it has an
 * offset or a zone.
 */
#ifndef TABLE_FILE_DATES_H
#define TABLE_FILE_DATES_H

#include "common/base/arena.h"

enum date_order {
    DATE_ORDER_DMY,
    DATE_ORDER_MDY,
    DATE_ORDER_YMD,
    DATE_ORDERS,
};

/* "dmy", "mdy" and "ymd". Ends with NULL. */
extern const char *const date_order_words[];

/* Returns whether the text is a date from 1970 on, in that order if its form leaves it open. */
bool table_date_read(struct arena *arena, const char *text, enum date_order order, int64_t *time);

/* Returns whether a heading such as "Expires (DD/MM/YYYY)" tells the order. */
bool table_date_order_of_heading(const char *heading, enum date_order *order);

/* A date of a column, for a message. */
struct date_example {
    size_t line; /* 0 if there is none */
    char text[64];
};

/* What the dates of one column have shown of their order. Start with a zeroed struct. */
struct date_survey {
    struct date_example excluding[DATE_ORDERS];
    /* The first date that each two orders read differently. */
    struct date_example dividing[DATE_ORDERS][DATE_ORDERS];
};

/* A text that is no date in any order shows nothing. */
void date_survey_add(struct date_survey *survey, struct arena *arena, const char *text,
                     size_t line);

/*
 * Sets the column's order and returns NULL. If its dates leave that open or contradict each other,
 * returns a sentence that shows one and names --date-order, and sets `line` to that date's.
 */
const char *date_survey_decide(const struct date_survey *survey, struct arena *arena,
                               enum date_order *order, size_t *line);

#endif
