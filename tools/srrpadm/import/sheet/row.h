/* One row of a table, as a domain with its hosts and contacts. */
#ifndef IMPORT_SHEET_ROW_H
#define IMPORT_SHEET_ROW_H

#include "tools/srrpadm/import/sheet/sheet.h"

/* Adds the current row's objects to the stage, or reports each of its faults. */
void sheet_stage_row(struct sheet *sheet);

#endif
