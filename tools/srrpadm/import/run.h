/* Takes what an import has read into the registry. */
#ifndef IMPORT_RUN_H
#define IMPORT_RUN_H

#include "tools/srrpadm/import/stage.h"
#include "tools/srrpadm/shared/admin.h"

struct import_summary {
    struct list new_registrars; /* which have no secret and no credit yet */
    size_t domains;             /* that the files leave registered */
};

/*
 * Checks every object against the others and against the registry, also if the readers have found
 * faults. If `findings` then has none, it writes them in batches, and prints the totals. It follows
 * --dry-run, --update and --keep-old-names. Returns whether it succeeded, and has said why if not.
 */
bool import_run(struct admin *admin, struct import_stage *stage, struct findings *findings,
                struct import_summary *summary);

#endif
