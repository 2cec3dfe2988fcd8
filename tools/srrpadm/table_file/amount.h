/* Amounts of money as spreadsheets show them: 1,234.50, 1.234,50 €, CHF 1'234.50, ($12). */
#ifndef TABLE_FILE_AMOUNT_H
#define TABLE_FILE_AMOUNT_H

#include "common/base/arena.h"

struct table_amount {
    int64_t hundredths;   /* may be negative */
    const char *currency; /* as it is written, such as "€" or "USD"; or "" */
    char decimal_mark;    /* '.' or ',' if the text shows which it uses; or NUL */
};

/*
 * Returns NULL, or what is wrong as words that follow the quoted text. 1,234 and 1.234 are refused
 * as ambiguous, unless `decimal_mark` is '.' or ',': another amount of the column may have shown
 * it.
 */
const char *table_amount_read(struct arena *arena, const char *text, char decimal_mark,
                              struct table_amount *amount);

#endif
