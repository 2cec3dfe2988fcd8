/* Rows of values, as aligned text, as CSV (--csv) or as a JSON array of objects (--json). */
#ifndef SHARED_REPORT_H
#define SHARED_REPORT_H

#include "tools/srrpadm/shared/admin.h"

struct column {
    const char *name;
    int width;   /* in aligned text */
    bool amount; /* a number that the program wrote, whose minus sign is no formula */
};

struct sheet {
    struct admin *admin;
    const struct column *columns; /* ends with a NULL name */
    int64_t from, to;             /* the times that the visitor keeps to */
};

/* Prints the sheet, with the rows that `visit` adds. The visitor's argument is the sheet. */
bool sheet_print(struct sheet *sheet, const struct store_table *table, const char *prefix,
                 record_visitor *visit);

/* One value for each column; NULL for none. */
void sheet_add_row(struct sheet *sheet, const char *const *values);

#endif
