/* A report is rows of values: as aligned text, as CSV (--csv), or as JSON objects (--json). */
#ifndef SHARED_REPORT_H
#define SHARED_REPORT_H

#include "tools/srrpadm/shared/admin.h"

/* The width of a column that only CSV and JSON have. The first column cannot be one. */
#define REPORT_NOT_IN_TEXT (-1)

struct column {
    const char *name;
    int width;   /* in aligned text */
    bool amount; /* a number that the program wrote, whose minus sign is no formula */
};

struct report {
    struct admin *admin;
    const struct column *columns; /* ends with a NULL name */
    int64_t from, to;             /* the times that the visitor keeps to */
};

#define REPORT_ROW(...) ((const char *const[]){__VA_ARGS__})

/* Adds a row to admin->out, with one value for each column. NULL is no value. */
void report_add_row(struct report *report, const char *const *values);

/* Prints the rows that are waiting, and ends the report. */
void report_finish(struct report *report);

/* Prints a whole report, with the rows that `visit` adds. The visitor's argument is the report. */
bool report_print(struct report *report, struct range range, row_visitor *visit);

/* Sets `from` and `to` by --from and --to, which are dates. Without them, the report has all. */
bool report_read_dates(struct report *report);

#endif
