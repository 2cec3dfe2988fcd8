/* Whether a label fits a table: RFC 7940, section 8.1. */
#ifndef IDN_FIT_H
#define IDN_FIT_H

#include "common/idn/table.h"

struct idn_fit {
    const char *fault; /* NULL if it fits; or words to follow the table's name: "lacks U+0430" */
    size_t missing;    /* how many of the label's code points the table lacks */
};

struct idn_fit idn_fit(struct arena *arena, const struct idn_table *table,
                       const struct idn_label *label);

#endif
