/* A table of domains that is being read, and what the readers of its cells share. */
#ifndef IMPORT_SHEET_SHEET_H
#define IMPORT_SHEET_SHEET_H

#include "tools/srrpadm/import/sheet/heading.h"
#include "tools/srrpadm/import/stage.h"
#include "tools/srrpadm/table_file/dates.h"
#include "tools/srrpadm/table_file/table_file.h"

/* The command line. Each but the path may be unset. */
struct sheet_options {
    const char *path;
    const char *zone; /* in its stored form */
    const char *registrar;
    struct list columns; /* each is FIELD=HEADING */
    bool has_date_order;
    enum date_order date_order;
    bool has_root_zone; /* the registry has, so a bare label may be a whole name */
};

struct sheet_column {
    const char *heading;
    size_t place; /* in a row */
    struct sheet_meaning meaning;
    bool is_chosen; /* by --column */
    enum date_order date_order;
    bool dates_are_in_doubt; /* which has been reported, so they are not read */
};

struct sheet {
    const struct sheet_options *options;
    struct findings *findings;
    struct import_stage *stage;
    struct arena arena;
    struct table_file file;
    struct sheet_column *columns; /* one for each cell of the heading */
    size_t column_count;
    /* The first column of each field; or NULL. A field that has no role is under the first. */
    const struct sheet_column *first[CONTACT_ROLES][SHEET_FIELDS];
    bool has_epp_statuses; /* some status is in words that only EPP and RDAP have */
};

/* The first column of a field that has no role; or NULL. */
const struct sheet_column *sheet_column_of(const struct sheet *sheet, enum sheet_field field);

/* The next column with the same field and role; or NULL. */
const struct sheet_column *sheet_next_column(const struct sheet *sheet,
                                             const struct sheet_column *column);

/* The current row's cell. It is "" for a NULL column, and for a word such as NULL or N/A. */
const char *sheet_cell(const struct sheet *sheet, const struct sheet_column *column);

/* Memory that lasts as long as the current row. */
struct arena *sheet_row_arena(struct sheet *sheet);

struct place sheet_place(const struct sheet *sheet);

/* Returns whether the row's secret may have slipped into its registrar or a contact's id. */
bool sheet_reference_may_be_secret(const struct sheet *sheet);

/*
 * Reports a value of the current row as HEADING: "VALUE" WHY, and returns false. The value is left
 * out if it is NULL, or could be a secret that has slipped into the wrong column.
 */
bool sheet_refuse(struct sheet *sheet, const struct sheet_column *column, const char *value,
                  const char *format, ...) PRINTF(4, 5);

#endif
