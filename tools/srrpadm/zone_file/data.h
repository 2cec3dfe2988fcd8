/* A record's data, checked field by field. */
#ifndef ZONE_FILE_DATA_H
#define ZONE_FILE_DATA_H

#include "tools/srrpadm/zone_file/reader.h"

/*
 * The data in its usual text form, with absolute names and with numbers for mnemonics. Or NULL,
 * with what is wrong in `fault`; the record's line is then that of the word at fault.
 */
const char *zone_data_read(struct arena *arena, struct zone_record *record, const char **fault);

#endif
