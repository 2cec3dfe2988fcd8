/* What an import has to say of its files: faults, which stop it, and warnings, which do not. */
#ifndef IMPORT_FINDINGS_H
#define IMPORT_FINDINGS_H

#include "common/base/common.h"

#include <stdio.h>

/* Where in a file. A line of 0 stands for the whole file. */
struct place {
    const char *path;
    size_t line;
};

struct findings {
    FILE *out; /* each finding is printed there at once, as PATH:LINE: and its text; may be NULL */
    size_t faults, warnings;
};

/* Control characters in the text are escaped. findings_fault always returns false. */
bool findings_fault(struct findings *findings, struct place place, const char *format, ...)
    PRINTF(3, 4);
void findings_warn(struct findings *findings, struct place place, const char *format, ...)
    PRINTF(3, 4);

#endif
