/*
 * Gives the compiled form of a table's file, which is always that of the file as it is now. A small
 * file is simply read. A large one is compiled once, into a file that later processes map.
 */
#ifndef IDN_TABLE_FILE_H
#define IDN_TABLE_FILE_H

#include "common/idn/table.h"

struct idn_table_file {
    const char *path;
    const char *cache; /* the folder for compiled forms; with NULL, none is read or saved */
    bool afresh;       /* compile it even if there is a compiled form */

    /* Set by idn_table_file_load. */
    const char *fault;    /* "PATH:LINE: cause", or another cause */
    bool cannot_save;     /* that is the cause */
    const char *compiled; /* where its compiled form is; NULL for a small table */
};

/*
 * The table, or NULL. It is kept for the next call, and is valid until a call for the same path
 * finds that the file has changed.
 */
const struct idn_table *idn_table_file_load(struct arena *arena, struct idn_table_file *file);

#endif
