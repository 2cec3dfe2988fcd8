/* A summary as text, as CSV and as JSON. */
#ifndef STATISTICS_FORMATS_H
#define STATISTICS_FORMATS_H

#include "common/base/buffer.h"
#include "tools/srrpadm/statistics/summary.h"

void format_as_text(struct buffer *out, const struct summary *summary);
void format_as_csv(struct buffer *out, const struct summary *summary);
void format_as_json(struct buffer *out, const struct summary *summary);

#endif
