/* Reads the three formats that have a code point on each line: RFC 3743, RFC 4290, and a list. */
#ifndef IDN_TEXT_TABLE_H
#define IDN_TEXT_TABLE_H

#include "common/idn/builder.h"

/* Changes `text`. */
void idn_text_table_read(struct idn_builder *builder, char *text);

#endif
