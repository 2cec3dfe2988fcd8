/* Reads a table as spreadsheets save it: RFC 4180, with any one character between the cells. */
#ifndef IMPORT_CSV_H
#define IMPORT_CSV_H

#include "common/base/list.h"

struct csv_reader {
    const char *rest; /* with LF line ends; all has been read when it is empty */
    char separator;
    size_t line; /* on which `rest` starts */
};

/* Takes one row, whose cells are trimmed. Returns false if a quote in it is not closed. */
bool csv_read_row(struct arena *arena, struct csv_reader *reader, struct list *cells);

#endif
