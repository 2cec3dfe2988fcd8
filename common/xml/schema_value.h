/* Reads the values of XML Schema's own types. Each text must have been collapsed. */
#ifndef XML_SCHEMA_VALUE_H
#define XML_SCHEMA_VALUE_H

#include "common/base/arena.h"

/* A time as it is written, in a time zone that is `offset` seconds ahead of UTC. */
struct xml_time {
    int64_t date;
    int64_t second; /* counted from midnight, without any fraction */
    int64_t offset;
};

/* Reads a date or a dateTime. With no time of day it is midnight, and with no time zone UTC. */
bool xml_parse_time(struct arena *arena, const char *text, struct xml_time *time);

/* Reads 1, 0, true or false. `text` may be NULL, which is none of them. */
bool xml_parse_boolean(const char *text, bool *value);

#endif
