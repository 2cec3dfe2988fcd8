/* A row's contacts: by their ids, by columns such as "Registrant Email", or by both. */
#ifndef IMPORT_SHEET_CONTACTS_H
#define IMPORT_SHEET_CONTACTS_H

#include "tools/srrpadm/import/sheet/sheet.h"

/* Whether the cell could be one contact's id, or several with commas or semicolons between. */
bool sheet_has_only_ids(struct arena *arena, const char *text);

/*
 * Sets the domain's contact ids in that role, or its person if the row gives no id. Returns whether
 * the row has both an id and fields, which make `contact`. Faults go to the sheet's findings.
 */
bool sheet_read_contact(struct sheet *sheet, enum contact_role role, struct import_domain *domain,
                        struct import_contact *contact);

#endif
