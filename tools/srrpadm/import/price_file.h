/* Reads a price list: a table with a row for each name. It does not use the store. */
#ifndef IMPORT_PRICE_FILE_H
#define IMPORT_PRICE_FILE_H

#include "common/registry/objects/price.h"

struct price_row {
    const char *name;
    size_t line;
    struct prices prices;
    bool keeps[PRICE_KINDS]; /* the name's price of that kind stays as it is */
};

struct price_fault {
    size_t line;
    const char *text;
};

struct price_file {
    /* Set by the caller. */
    struct arena *arena;
    const char *path, *currency;
    const char *zone;    /* for names that have no dot; or NULL */
    struct list columns; /* the values of --column */

    struct price_row *rows; /* the good ones, by name, and each name once */
    size_t row_count;
    struct price_fault *faults; /* one for each bad row */
    size_t fault_count;
    struct list unread; /* the headings of the columns that were left out */
};

/* Returns NULL, or why the file cannot be read to its end. A bad row is only added to `faults`. */
const char *price_file_read(struct price_file *file);

/* `text` is copied. */
void price_file_add_fault(struct price_file *file, size_t line, const char *text);

/* Puts the faults in the order of their lines. */
void price_file_sort_faults(struct price_file *file);

#endif
