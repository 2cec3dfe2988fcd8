/* Reads all of a deposit's objects and deletions into the stage, and checks its header's counts. */
#ifndef DEPOSIT_CONTENTS_H
#define DEPOSIT_CONTENTS_H

#include "tools/srrpadm/import/deposit/file.h"
#include "tools/srrpadm/import/deposit/object.h"

/* What a header says of the whole registry. */
struct deposit_count {
    size_t line; /* 0 if it says nothing */
    int64_t number;
};

/*
 * The file must have been identified, and have a zone. Sets the header's count of `domains`.
 * Returns whether it has been read to its end, although it may have faults.
 */
bool deposit_read_contents(struct deposit_import *import, const struct deposit_file *file,
                           struct deposit_count *domains);

#endif
