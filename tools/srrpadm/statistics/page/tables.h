/* The page's sections on zones, registrars, the period's steps and the next expiries. */
#ifndef PAGE_TABLES_H
#define PAGE_TABLES_H

#include "common/base/buffer.h"
#include "tools/srrpadm/statistics/summary.h"

void tables_write_zones(struct buffer *out, const struct summary *summary);
void tables_write_registrars(struct buffer *out, const struct summary *summary);
void tables_write_steps(struct buffer *out, const struct summary *summary);
void tables_write_next_expiries(struct buffer *out, const struct summary *summary);

#endif
