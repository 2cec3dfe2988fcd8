/* Reads an RFC 1035 zone file. ldns parses each record; this finds them, and keeps their lines. */
#ifndef SRRPADM_ZONE_FILE_H
#define SRRPADM_ZONE_FILE_H

#include "common/base/arena.h"

/* Its strings last only for the visit. */
struct zone_record {
    size_t line;
    const char *owner; /* in lower case with no final dot; odd bytes are escaped as in the file */
    const char *type;
    const char *data; /* in the usual text form, with absolute names */
    uint32_t ttl;
    bool unended; /* the file stops on this line, with no line end */
};

/* Returns NULL, or why the whole file must be refused. */
typedef const char *zone_file_visitor(const struct zone_record *record, void *argument);

/*
 * Visits each record of `text`, which is cut up in place. `origin` and `ttl` hold until the file
 * sets others. Returns NULL, or "LINE: what is wrong" in `arena`.
 */
const char *zone_file_read(struct arena *arena, char *text, const char *origin, uint32_t ttl,
                           zone_file_visitor *visit, void *argument);

#endif
