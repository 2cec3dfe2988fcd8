/* A row's statuses, in the words of EPP, RDAP, RRP and SRRP, or as `domain list` writes them. */
#ifndef IMPORT_SHEET_STATUSES_H
#define IMPORT_SHEET_STATUSES_H

#include "tools/srrpadm/import/sheet/sheet.h"

/* Whether the cell has a word that only EPP and RDAP have. */
bool sheet_statuses_are_epps(struct arena *arena, const char *text);

/* The domain must have its name servers already. Faults go to the sheet's findings. */
void sheet_read_statuses(struct sheet *sheet, struct import_domain *domain);

#endif
