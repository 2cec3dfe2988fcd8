/* A deposit's file: opening it, and finding out what it is before its objects are read. */
#ifndef DEPOSIT_FILE_H
#define DEPOSIT_FILE_H

#include "common/xml/stream.h"
#include "tools/srrpadm/deposit/words.h"
#include "tools/srrpadm/import/findings.h"

struct deposit_file {
    const char *path;
    FILE *stream;
    size_t size;

    /* Set by deposit_file_identify. */
    enum deposit_type type;
    const char *id, *previous_id; /* the second may be NULL */
    int64_t watermark;
    const char *zone; /* as the header names it; or NULL if that does not */
    size_t line, zone_line;
};

/*
 * Sets the stream and the size. "-" is standard input. A pipe is copied to a temporary file, since
 * it must be read twice. The caller closes the stream, if there is one.
 */
bool deposit_file_open(struct deposit_file *file, struct findings *findings);

/*
 * Reads as far as the header, which may be the last object. Returns false, with a fault that says
 * what to do, for anything but a deposit in the XML model.
 */
bool deposit_file_identify(struct arena *arena, struct deposit_file *file,
                           struct findings *findings);

/*
 * Reads the file from its start, with the `choose`, `take` and `context` of `handlers`, within the
 * limits of a deposit. It shows a progress bar. Returns whether the XML has no fault.
 */
bool deposit_file_read(const struct deposit_file *file, struct findings *findings,
                       const char *doing, struct xml_stream handlers);

#endif
