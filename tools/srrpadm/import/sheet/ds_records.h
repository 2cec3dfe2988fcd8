/* A row's DS records: whole ones in a cell, or each part in a column of its own. */
#ifndef IMPORT_SHEET_DS_RECORDS_H
#define IMPORT_SHEET_DS_RECORDS_H

#include "tools/srrpadm/import/sheet/sheet.h"

/* The records in their stored spelling. Faults go to the sheet's findings. */
struct list sheet_read_ds_records(struct sheet *sheet);

#endif
