/*
 * Reads a table as spreadsheets save it, a row at a time: RFC 4180, with commas, semicolons, tabs
 * or bars between the cells, and with titles above the heading.
 *
 *     struct table_file file;
 *     if (table_file_open(&file, path) && table_file_find_heading(&file, rate, NULL))
 *         while (table_file_next_row(&file))
 *             use(file.row.items[column], file.row_line);
 *     const char *fault = table_file_fault(arena, &file);
 *     table_file_close(&file);
 */
#ifndef TABLE_FILE_TABLE_FILE_H
#define TABLE_FILE_TABLE_FILE_H

#include "common/base/list.h"
#include "tools/srrpadm/table_file/lines.h"

#define TABLE_CELL_LIMIT ((size_t)65536) /* bytes */
#define TABLE_COLUMN_LIMIT ((size_t)16384)
/* The heading is looked for in this many lines at the start of the file. */
#define TABLE_HEADING_LINE_LIMIT 50
#define TABLE_SEPARATORS ",\t;|"

/*
 * A cell is trimmed UTF-8 in which no-break spaces are plain ones. It has lost the marks that keep
 * a spreadsheet from computing with it, as in '+64 and ="007".
 */
struct table_file {
    struct table_lines lines;
    char separator;
    struct list heading; /* without the empty cells at its end */
    size_t heading_line;
    struct list row;                 /* has at least as many cells as the heading */
    size_t row_line;                 /* on which the row starts */
    size_t row_width, heading_width; /* their cells in the file, with any empty ones */
    struct arena row_arena;          /* is emptied for each row; the caller may use it too */

    /* The rest is private. */
    struct buffer cell;
    size_t first_row_line;
};

/* "-" is standard input. The file must be closed even after a failure, and must not move. */
bool table_file_open(struct table_file *file, const char *path);
void table_file_close(struct table_file *file);

/* Why the reading stopped early, with the path and any line; or NULL. */
const char *table_file_fault(struct arena *arena, const struct table_file *file);

/* How well the cells would do as the heading, such as how many are known; 0 if not at all. */
typedef size_t table_heading_rater(struct arena *arena, const struct list *cells, void *argument);

/*
 * Takes the best line for the heading, with the separator that makes it best. Returns false if no
 * line will do, which is not a fault.
 */
bool table_file_find_heading(struct table_file *file, table_heading_rater *rate, void *argument);

/*
 * For a table with no heading: every line is then a row, and `rate` chooses the separator by the
 * first row that it likes. Returns false if it likes none.
 */
bool table_file_start_without_heading(struct table_file *file, table_heading_rater *rate,
                                      void *argument);

/* The letters and digits of a heading in lower case: "expirydate" for "Expiry Date:". */
const char *table_heading_key(struct arena *arena, const char *heading);

/*
 * Reads the next row, past empty rows, repeats of the heading and comments that start with #.
 * Returns false after the last one, or at a fault.
 */
bool table_file_next_row(struct table_file *file);

/* Whether the row has a value beyond the heading's last cell, as an unquoted separator causes. */
bool table_file_row_is_too_wide(const struct table_file *file);

/*
 * Whether the row sums the table up, as "Total,,3" and "(3 rows)" do. It does not if it has what
 * could be a name in `name_column`, such as "total" or "Total.example".
 */
bool table_file_row_is_total(const struct table_file *file, size_t name_column);

/* The next row is the first one again. */
void table_file_rewind(struct table_file *file);

/* The steps of those, for a caller that has rules of its own. */

/* Reads the cells that start on the next line into `row`, whatever they are. */
bool table_file_read_cells(struct table_file *file);

/* Makes the cells that were just read the heading. */
void table_file_take_heading(struct table_file *file);

bool table_file_row_repeats_heading(const struct table_file *file);

size_t table_count_filled(const struct list *cells);

#endif
