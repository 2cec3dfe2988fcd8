/* Decides what each column of a table of domains holds. */
#ifndef IMPORT_SHEET_COLUMNS_H
#define IMPORT_SHEET_COLUMNS_H

#include "tools/srrpadm/import/sheet/sheet.h"

/* Returns NULL if the text is a valid FIELD=HEADING, or else what is wrong. */
const char *sheet_check_column_option(struct arena *arena, const char *text);

/*
 * Finds the heading, and gives each column its meaning by that and by --column. Returns false at a
 * fault, which it has reported unless it is the file's own.
 */
bool sheet_find_columns(struct sheet *sheet);

/* Sets `first`. Of columns that mean the same and cannot add up, all but the likeliest are ignored.
 */
void sheet_settle_columns(struct sheet *sheet);

/* Says which columns are used as what, and which are ignored. */
void sheet_print_columns(struct sheet *sheet, FILE *out);

#endif
