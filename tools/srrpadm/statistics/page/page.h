/* A summary as one HTML page, which has no script and fetches nothing. */
#ifndef STATISTICS_PAGE_PAGE_H
#define STATISTICS_PAGE_PAGE_H

#include "common/base/buffer.h"
#include "tools/srrpadm/statistics/summary.h"

void page_write(struct buffer *out, const struct summary *summary);

#endif
