/* Where a report or the metrics go. */
#ifndef STATISTICS_OUTPUT_H
#define STATISTICS_OUTPUT_H

#include "tools/srrpadm/shared/admin.h"

#include <sys/types.h>

/* Prints the text, or replaces the file of --output in one step. A new file gets `mode`. */
bool output_write(struct admin *admin, const struct buffer *text, mode_t mode);

#endif
