/* A row's name servers and glue. */
#ifndef IMPORT_SHEET_NAME_SERVERS_H
#define IMPORT_SHEET_NAME_SERVERS_H

#include "tools/srrpadm/import/sheet/sheet.h"

/* Sets the domain's name servers and glue. Faults go to the sheet's findings. */
void sheet_read_name_servers(struct sheet *sheet, struct import_domain *domain);

#endif
