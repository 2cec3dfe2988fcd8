/* The last step of an import: the registrars that its deposits delete, or call terminated. */
#ifndef IMPORT_RETIRE_H
#define IMPORT_RETIRE_H

#include "tools/srrpadm/shared/admin.h"

/* Removes the registrar, which is suspended. One that still has something is left, with a warning.
 */
bool retire_registrar(struct admin *admin, const char *id);

#endif
