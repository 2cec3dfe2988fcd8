/* Turns the bytes of a table's file, in any of the four formats, into its compiled form. */
#ifndef IDN_COMPILE_H
#define IDN_COMPILE_H

#include "common/base/buffer.h"

/* Appends the form to `out`. A fault of the table is in the form too, for idn_table_open. */
void idn_compile(struct buffer *out, const char *bytes, size_t length);

#endif
