/* Countries by their English names, which spreadsheets have more often than codes. */
#ifndef IMPORT_SHEET_COUNTRIES_H
#define IMPORT_SHEET_COUNTRIES_H

#include "common/base/arena.h"

/* The two-letter code for a name such as "New Zealand" or "U.K."; or else the text itself. */
const char *sheet_country_code(struct arena *arena, const char *text);

#endif
