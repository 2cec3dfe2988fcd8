/* Reads a label generation ruleset (LGR): an IDN table in the XML of RFC 7940. */
#ifndef IDN_LGR_H
#define IDN_LGR_H

#include "common/idn/builder.h"

void idn_lgr_read(struct idn_builder *builder, const char *bytes, size_t length);

#endif
