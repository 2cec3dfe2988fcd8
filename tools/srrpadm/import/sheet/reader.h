/* Reads a table that has a row for each domain. */
#ifndef IMPORT_SHEET_READER_H
#define IMPORT_SHEET_READER_H

#include "tools/srrpadm/import/sheet/sheet.h"

/* Which columns the file has, for the advice that follows an import. */
struct sheet_contents {
    bool has_expiry_dates, has_name_servers, has_secrets;
};

/*
 * Adds the good rows to the stage and reports the bad ones. It says on `out`, unless that is NULL,
 * how it takes each column. Returns false if the file could not be read to its end or has no rows;
 * that is reported as a fault too.
 */
bool sheet_read(const struct sheet_options *options, struct import_stage *stage,
                struct findings *findings, FILE *out, struct sheet_contents *contents);

#endif
