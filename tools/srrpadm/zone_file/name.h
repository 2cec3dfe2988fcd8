/* Names as a zone file writes them. */
#ifndef ZONE_FILE_NAME_H
#define ZONE_FILE_NAME_H

#include "common/base/arena.h"

/*
 * The absolute name that `text` means under the absolute `origin`, with its final dot and in
 * printable ASCII; or NULL if it is no name. A label in Unicode becomes its A-label, if it has one.
 */
const char *zone_name_read(struct arena *arena, const char *text, const char *origin);

#endif
