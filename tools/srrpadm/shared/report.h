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

/* A small table that is kept whole, so that its columns can fit their values. */
struct report_table {
    struct arena *arena;
    struct column *columns;
    size_t column_count;
    struct list values; /* row after row, from the heading on */
};

/* All columns come first, and then the values, row by row. A value may be NULL. */
void report_table_add_column(struct report_table *table, const char *name, bool amount);
void report_table_add(struct report_table *table, const char *value);

void report_table_write_text(const struct report_table *table, struct buffer *out);
void report_table_write_csv(const struct report_table *table, struct buffer *out);

#endif
