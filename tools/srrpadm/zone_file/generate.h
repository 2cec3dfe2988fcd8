/* BIND's directive: $GENERATE START-STOP[/STEP] OWNER [TTL] [CLASS] TYPE DATA. */
#ifndef ZONE_FILE_GENERATE_H
#define ZONE_FILE_GENERATE_H

#include "tools/srrpadm/zone_file/words.h"

struct generate_range {
    int64_t start, stop, step;
};

/* Reads the directive's START-STOP[/STEP]. Returns NULL, or the fault. */
const char *generate_parse_range(struct arena *arena, const struct zone_entry *directive,
                                 struct generate_range *range);

/* Makes the directive's record for one number of its range. Returns NULL, or the fault. */
const char *generate_record(struct arena *arena, const struct zone_entry *directive, int64_t number,
                            struct zone_entry *record);

#endif
