/* Reads the records of a zone file (RFC 1035), with $ORIGIN, $TTL, $INCLUDE and $GENERATE. */
#ifndef ZONE_FILE_READER_H
#define ZONE_FILE_READER_H

#include "tools/srrpadm/zone_file/words.h"

/* Apart from the path, its strings last only for the visit. */
struct zone_record {
    const char *path;
    size_t line;       /* a fault is reported here, so zone_data_read may move it on */
    const char *owner; /* in lower case with no final dot; odd bytes are escaped */
    uint32_t ttl;
    int type_number;
    const char *type;
    bool unended; /* the file stops on this line, with no line end */

    /* The data has not been checked yet: see zone_data_read. */
    const struct zone_word *words;
    size_t word_count;
    const char *origin;
};

struct zone_file {
    const char *path; /* for messages, and to find included files */
    char *text;       /* is cut up in place */
    const char *zone; /* the first origin, as a stored name */
    uint32_t ttl;     /* until a $TTL */
};

/* Returns NULL, or why the whole file must be refused. */
typedef const char *zone_file_visitor(struct zone_record *record, void *argument);

/* Visits each record. Returns NULL, or "PATH:LINE: what is wrong" in `arena`. */
const char *zone_file_read(struct arena *arena, struct zone_file file, zone_file_visitor *visit,
                           void *argument);

#endif
