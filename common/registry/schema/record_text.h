/* A record to and from its text. One set of checks serves both ways. */
#ifndef SCHEMA_RECORD_TEXT_H
#define SCHEMA_RECORD_TEXT_H

#include "common/registry/schema/table.h"

struct record_fault {
    const char *why; /* NULL if there is no fault */
    size_t line;     /* of the record's text, from 1; or 0 if no one line is at fault */
};

/* The record; or NULL, and the fault. */
void *record_decode(struct arena *arena, const struct table *table, const char *text,
                    struct record_fault *fault);

/* The text. If record_decode would not read it back, `fault` says why. */
const char *record_encode(struct arena *arena, const struct table *table, const void *record,
                          struct record_fault *fault);

/* Returns whether a line of a record's text is that of a secret field. */
bool record_line_is_secret(const struct table *table, const char *line);

#endif
