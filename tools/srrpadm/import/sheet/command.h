/* srrpadm import-csv. */
#ifndef IMPORT_SHEET_COMMAND_H
#define IMPORT_SHEET_COMMAND_H

#include "tools/srrpadm/shared/admin.h"

bool command_import_csv(struct admin *admin);

#endif
