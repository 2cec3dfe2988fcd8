/* The first pass over the rows, for what only a whole column can tell. */
#ifndef IMPORT_SHEET_SURVEY_H
#define IMPORT_SHEET_SURVEY_H

#include "tools/srrpadm/import/sheet/sheet.h"

struct sheet_survey;

struct sheet_survey *sheet_survey_start(struct sheet *sheet);
void sheet_survey_add_row(struct sheet *sheet, struct sheet_survey *survey);

/*
 * Settles the order of each column's dates, and what a column such as "Registrant" holds. An order
 * that stays in doubt is reported as a fault.
 */
void sheet_survey_finish(struct sheet *sheet, const struct sheet_survey *survey);

#endif
