/* Tells the heading of a block list from its names. */
#ifndef IMPORT_BLOCK_HEADING_H
#define IMPORT_BLOCK_HEADING_H

#include "common/base/list.h"

/* Whether the text speaks of names, as "Domain", "label" and "Reserved names" do. */
bool block_heading_speaks_of_names(struct arena *arena, const char *text);

/* Whether the text has a word that headings often have, such as "Domain" or "Reason". */
bool block_heading_is_usual(struct arena *arena, const char *text);

/* Whether a line reads as a title or a heading, and not as several names. */
bool block_heading_is_title(struct arena *arena, const char *text);

/* If the row is the heading of a table of several columns, the column of its names; or else -1. */
int block_heading_find_column(struct arena *arena, const struct list *cells);

#endif
